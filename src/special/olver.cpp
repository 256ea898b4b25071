#include "special/olver.hpp"

#include "special/airy.hpp"
#include "special/olver_series.hpp"
#include "special/order_kernels.hpp"

namespace creepwave {
namespace {

/// From here on the terms fall below the roundoff before they grow.
constexpr double least_olver_order = 11;

}  // namespace

std::optional<BesselFunctions> olver_functions(Complex nu, Complex z, Accuracy accuracy) {
  if (norm_of(nu) < least_olver_order * least_olver_order) {
    return std::nullopt;
  }
  const Complex y = logarithm(over(nu, z));
  if (norm_of(y) > OlverSeries::most_y * OlverSeries::most_y) {
    return std::nullopt;
  }
  const Complex inverse_nu = inverse(nu);
  const Complex log_nu = logarithm(nu);
  const Complex rough_root = std::polar(std::exp(log_nu.real() / 3), log_nu.imag() / 3);
  // A Newton step removes the rounding of the logarithm.
  const Complex root = (2.0 * rough_root + over(nu, times(rough_root, rough_root))) * (1.0 / 3);
  const OlverSums sums =
      olver_sums(y, times(inverse_nu, inverse_nu), accuracy == Accuracy::full ? 5e-17 : 1e-7);
  const Complex t = times(times(root, root), sums.zeta);
  if (norm_of(t) > most_airy_argument * most_airy_argument) {
    return std::nullopt;
  }

  // The factors of w and w', with their derivatives in nu at a fixed y.
  const auto factor = [&](std::size_t which, Complex scale, double power) {
    return Dual{
        times(scale, sums.plain[which]),
        times(times(scale, inverse_nu), power * sums.plain[which] - 2.0 * sums.by_term[which])};
  };
  const Complex inverse_root = inverse(root);
  Dual p = factor(0, inverse_root, -1.0 / 3);
  Dual q = factor(1, times(inverse_nu, times(inverse_root, inverse_root)), -5.0 / 3);
  Dual r = factor(2, inverse_root, -1.0 / 3);
  Dual s = factor(3, root, 1.0 / 3);
  // Then t moves with nu, and at a fixed z so does y.
  const Complex t_rate = (2.0 / 3) * times(t, inverse_nu);
  const Complex bend = times(t, t_rate);
  const Complex stiffness = times(times(nu - z, nu + z), inverse_nu);
  p.derivative += times(q.value, bend) + times(r.value, inverse_nu);
  q.derivative += times(p.value, t_rate) + times(s.value, inverse_nu);
  r.derivative += times(s.value, bend) + times(p.value, stiffness);
  s.derivative += times(r.value, t_rate) + times(q.value, stiffness);

  const auto function = [&](const AiryWave& w) {
    return BesselFunction{w.value * p + w.derivative * q, -w.value * r - w.derivative * s};
  };
  const AiryWaves waves = airy_waves(t, accuracy);
  return BesselFunctions{function(waves.regular), function(waves.outgoing),
                         function(waves.incoming)};
}

}  // namespace creepwave
