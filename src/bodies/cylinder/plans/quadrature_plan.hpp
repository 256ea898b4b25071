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

/// The least between any of some sources and any of some observers: round the axis, and along it.
struct Separation {
  double angle;
  double height;
};

Separation least_separation(std::span<const CurrentElement> sources,
                            std::span<const CurrentElement> observers);

/// The same with a window, if that is cheaper, for observers that keep one of these separations.
SpectralQuadrature plan_apart(const CylinderWaves& waves, QuadratureReach reach,
                              std::span<const Separation> separations, double log_accuracy);

/// Of a quadrature for an antenna's own scattered field, and for the whole field over a reach.
double scattered_log_accuracy(double tolerance);
double coupling_log_accuracy(const TunedCylinder& body, const QuadratureReach& reach,
                             double tolerance);

/// Throws InputError if a scattered field would take more than about a minute.
void check_scattering_time(const CylinderWaves& waves, double seconds);

/// About what the fields between two sets take on one core, dipole by dipole.
double dipole_seconds(std::span<const CurrentElement> sources,
                      std::span<const CurrentElement> observers);

/// The same between the parts of antennas, each pair of which has an integral of its own.
double coupling_seconds(const TunedCylinder& body, std::span<const CurrentElement> sources,
                        std::span<const CurrentElement> observers);

}  // namespace creepwave
