#pragma once

#include <span>

#include "bodies/cylinder/methods/quadrature/spectral_quadrature.hpp"
#include "numeric/dense.hpp"

namespace creepwave {

/// The E along each of `observers` that the body sends back from a UnitDipole along each of
/// `sources`, with the observers varying fastest. All are electric, and in the air.
ComplexMatrix scattered_matrix(const SpectralQuadrature& quadrature,
                               std::span<const CurrentElement> observers,
                               std::span<const CurrentElement> sources, int threads);

/// About what that takes on one core.
double scattering_seconds(const SpectralQuadrature& quadrature,
                          std::span<const CurrentElement> observers,
                          std::span<const CurrentElement> sources);

}  // namespace creepwave
