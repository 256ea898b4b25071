#pragma once

#include <array>
#include <cstddef>

namespace creepwave {

/// With y = ln(nu / z) and t = nu^(2/3) zeta(y), a solution w of Airy's equation gives one of
/// Bessel's (DLMF 10.20.4 to 10.20.9):
///
///     f = nu^(-1/3) (P w(t) + nu^(-4/3) Q w'(t)),   df/dy = nu^(-1/3) (R w(t) + nu^(2/3) S w'(t))
///
/// P, Q, R and S are asymptotic series in 1 / nu^2. Their terms, and zeta, are held here as power
/// series in y, which converge for |y| < pi.
struct OlverSeries {
  static constexpr std::size_t terms = 11;
  static constexpr std::size_t degrees = 44;
  static constexpr double most_y = 1;

  /// zeta / y
  std::array<double, degrees> zeta;
  /// By term, by degree, then P, Q, R and S.
  std::array<std::array<std::array<double, 4>, degrees>, terms> coefficients;
  /// Times |y|^degree, it bounds each monomial from that degree on, for |y| up to most_y.
  std::array<std::array<double, degrees>, terms> bounds;
};

const OlverSeries& olver_series();

}  // namespace creepwave
