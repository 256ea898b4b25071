#include "creepwave/special.hpp"

#include <fmt/format.h>

#include <limits>

#include "special/complex_order.hpp"

namespace creepwave::special {
namespace {

void check_domain(Complex nu, Complex z) {
  constexpr double slack = 1 + 1e-12;
  const double size = std::abs(z);
  if (!(z.real() >= 0 && z.imag() >= 0 && size * slack >= 0.1 && size <= 1e4 * slack)) {
    throw InputError(fmt::format(
        "the argument is {}{:+}i; it must be in the first quadrant, with |z| from 0.1 to 1e4",
        z.real(), z.imag()));
  }
  const double most_real = 1.3 * size + 20 * std::cbrt(size) + 5;
  const double most_imaginary = 20 * std::cbrt(size) + 10;
  if (!(nu.real() >= 0 && nu.imag() >= 0 && nu.real() <= most_real * slack &&
        nu.imag() <= most_imaginary * slack)) {
    throw InputError(fmt::format(
        "the order is {}{:+}i; for |z| = {:g} its real part must be from 0 to {:g} and its "
        "imaginary part from 0 to {:g}",
        nu.real(), nu.imag(), size, most_real, most_imaginary));
  }
}

BesselFunctions evaluate(Complex nu, Complex z) {
  check_domain(nu, z);
  // Adding zero turns -0 into +0, which keeps the axes on the quadrant's side of each cut.
  return bessel_functions(nu + Complex(), z + Complex());
}

ScaledBessel with_derivatives(const BesselFunction& f, Complex z) {
  const Dual derivative = inverse(z) * f.slope;
  return {f.value.value, derivative.value, f.value.derivative, derivative.derivative, f.log_scale};
}

/// There H1 = J + iY with both real, and past the turning point J is lost in the rounding of Y.
bool real_part_is_bessel(Complex nu, Complex z) { return nu.imag() == 0 && z.imag() == 0; }

Complex times_exp(Complex value, double exponent) {
  const double half = std::exp(exponent / 2);
  return value * half * half;
}

Complex unscaled(const ScaledBessel& f, const char* name) {
  const Complex value = times_exp(f.value, f.log_scale);
  const double size = std::abs(value.real()) + std::abs(value.imag());
  if (!std::isfinite(size) || (size < std::numeric_limits<double>::min() && f.value != 0.0)) {
    throw InputError(
        fmt::format("the value is about exp({:.0f}), outside the range of a double; use {}_scaled",
                    f.log_scale + std::log(std::abs(f.value)), name));
  }
  return value;
}

}  // namespace

ScaledBessel jv_scaled(Complex nu, Complex z) {
  return with_derivatives(evaluate(nu, z).bessel, z);
}

ScaledBessel hankel1_scaled(Complex nu, Complex z) {
  const BesselFunctions functions = evaluate(nu, z);
  ScaledBessel h = with_derivatives(functions.hankel1, z);
  if (real_part_is_bessel(nu, z)) {
    const ScaledBessel j = with_derivatives(functions.bessel, z);
    for (const auto part : {&ScaledBessel::value, &ScaledBessel::d_argument, &ScaledBessel::d_order,
                            &ScaledBessel::d_argument_d_order}) {
      (h.*part).real(times_exp(j.*part, j.log_scale - h.log_scale).real());
    }
  }
  return h;
}

Complex jv(Complex nu, Complex z) { return unscaled(jv_scaled(nu, z), "jv"); }

Complex hankel1(Complex nu, Complex z) {
  const BesselFunctions functions = evaluate(nu, z);
  Complex value = unscaled(with_derivatives(functions.hankel1, z), "hankel1");
  if (real_part_is_bessel(nu, z)) {  // not from the scaled pair, whose ratio may underflow
    value.real(times_exp(functions.bessel.value.value, functions.bessel.log_scale).real());
  }
  return value;
}

}  // namespace creepwave::special
