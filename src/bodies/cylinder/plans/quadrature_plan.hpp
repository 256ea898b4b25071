#pragma once

#include "bodies/cylinder/methods/quadrature/spectral_quadrature.hpp"
#include "bodies/cylinder/plans/dipole_body.hpp"

namespace creepwave {

/// A quadrature is checked against one that is coarser by this much.
inline constexpr double quadrature_step = 3;
/// Doubles hold no more.
inline constexpr double most_quadrature_log_accuracy = 30;

/// The cheaper of the quadratures that hold for the body.
SpectralQuadrature plan_quadrature(const CylinderWaves& waves, const QuadratureReach& reach,
                                   double log_accuracy);

}  // namespace creepwave
