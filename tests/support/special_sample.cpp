#include "support/special_sample.hpp"

#include <algorithm>

#include "creepwave/special.hpp"
#include "support/big.hpp"

namespace creepwave::testing {
namespace {

using ArbFunction = Big (*)(const Big&, const Big&, slong);

void compare(const special::ScaledBessel& ours, ArbFunction exact, OrderAndArgument at,
             SpecialErrors& worst) {
  // One-sided differences: the step's square and the values' errors over it are both below 1e-18.
  constexpr slong bits = 140;
  const Big step = 0x1p-64;
  const Big unit = exp(Big(-ours.log_scale));
  const auto pair = [&](const Big& nu) {
    const Big value = unit * exact(nu, at.z, bits);
    return std::pair(value, nu / at.z * value - unit * exact(nu + 1.0, at.z, bits));
  };
  const auto [value, derivative] = pair(at.nu);
  const auto [moved_value, moved_derivative] = pair(at.nu + step);

  const double size = std::abs(at.z);
  const double rate =
      std::sqrt(std::abs(at.nu * at.nu - at.z * at.z)) / size + 1 / std::cbrt(size + 1);
  const double allowed = 1e-14 * std::max(100.0, std::abs(at.nu) + size);
  // Within a fifth of a radian of a zero, the size is taken from the partner.
  const auto error = [allowed](Complex got, const Big& want, double partner) {
    const double ratio =
        std::abs(got - want.value()) / std::max(std::abs(want.value()), partner / 5) / allowed;
    return std::isnan(ratio) ? HUGE_VAL : ratio;
  };
  const Big d_order = (moved_value - value) / step;
  const Big mixed = (moved_derivative - derivative) / step;
  worst.value =
      std::max(worst.value, error(ours.value, value, std::abs(derivative.value()) / rate));
  worst.d_argument = std::max(worst.d_argument,
                              error(ours.d_argument, derivative, std::abs(value.value()) * rate));
  worst.d_order =
      std::max({worst.d_order, error(ours.d_order, d_order, std::abs(mixed.value()) / rate),
                error(ours.d_argument_d_order, mixed, std::abs(d_order.value()) * rate)});
}

}  // namespace

OrderAndArgument special_sample(Random& random, double least, double most,
                                bool near_turning_point) {
  const double size = random.log_uniform(least, most);
  const double zone = std::cbrt(size);
  const double most_real = 1.3 * size + 20 * zone + 5;
  const double most_imaginary = 20 * zone + 10;
  const double widest =
      near_turning_point ? std::asin(std::min(1.0, most_imaginary / size)) : pi / 2;
  Complex z = std::polar(size, random.uniform(0, widest));
  if (random.chance(0.4)) {
    z = widest == pi / 2 && random.chance(0.3) ? Complex(0, size) : size;
  }
  const Complex nu =
      near_turning_point
          ? z + std::polar(random.log_uniform(0.05, 14) * zone, random.uniform(-pi, pi))
          : Complex(random.uniform(-0.1, 1) * most_real, random.uniform(-0.1, 1) * most_imaginary);
  return {{std::clamp(nu.real(), 0.0, most_real), std::clamp(nu.imag(), 0.0, most_imaginary)}, z};
}

SpecialErrors special_errors(OrderAndArgument at) {
  SpecialErrors worst;
  compare(special::jv_scaled(at.nu, at.z), arb_bessel_j, at, worst);
  compare(special::hankel1_scaled(at.nu, at.z), arb_hankel1, at, worst);
  return worst;
}

}  // namespace creepwave::testing
