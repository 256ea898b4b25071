// Where Debye's and Olver's expansions fail, two of the three functions are carried in from where
// Debye's hold, each along a line on which it only grows, so that no error gains on it. Growth
// changes sides on the segment from 0 to nu in the z plane, and from 0 to z in the nu plane; no
// line crosses it.

#include "special/complex_order.hpp"

#include <algorithm>
#include <numbers>
#include <tuple>

#include "special/bessel_taylor.hpp"
#include "special/debye.hpp"
#include "special/olver.hpp"
#include "special/order_kernels.hpp"

namespace creepwave {
namespace {

double size_of(const Dual& number) {
  return std::abs(number.value.real()) + std::abs(number.value.imag());
}

BesselFunction taylor_step(Complex nu, Complex from, Complex to, const BesselFunction& f,
                           Accuracy accuracy) {
  // A tenth of the roundoff, or a hundredth of what a rough value promises. Three such terms in a
  // row end the sum, since one or two can be small by chance.
  const double negligible = accuracy == Accuracy::full ? 1e-17 : 1e-7;
  const Complex step = over(to - from, from);
  BesselTaylor<Dual> series(nu, from, step, f.value, f.slope);
  Dual value{};
  Dual slope{};
  int small_terms = 0;
  for (double k = 0; small_terms < 3 && k < 200; ++k) {
    const Dual term = series.next();
    value = value + term;
    slope = slope + k * term;
    const bool small = k * size_of(term) < negligible * (size_of(value) + size_of(slope));
    small_terms = small && k > 2 ? small_terms + 1 : 0;
  }
  return rescaled({value, over(to, to - from) * slope, f.log_scale});
}

/// The longest step along the imaginary direction whose Taylor terms cancel by under a digit.
double longest_step(Complex nu, Complex z) {
  const Complex rate = over(square_root(times(nu - z, nu + z)), z);
  const double speed = modulus(rate);
  const double waste = speed - std::abs(rate.imag());
  const double radius = modulus(z);
  const double turning_scale = std::cbrt(radius * radius * radius / (norm_of(nu) + 1));
  // The series converges as (step / |z|)^k. The terms cancel by about exp(1.6) = 5, at a turning
  // point or where the function turns rather than grows; 6 nepers bounds their number.
  return std::min({0.35 * radius, 1.6 * turning_scale, 6 / speed, 1.6 / waste});
}

/// From `at` to z, which lies straight above or below.
BesselFunction carried(Complex nu, Complex at, Complex z, BesselFunction f, Accuracy accuracy) {
  while (at != z) {
    const double left = std::abs(at.imag() - z.imag());
    const double step = left / std::ceil(left / longest_step(nu, at));
    const Complex next =
        step == left ? z : at - Complex(0, std::copysign(step, at.imag() - z.imag()));
    f = taylor_step(nu, at, next, f, accuracy);
    at = next;
  }
  return f;
}

/// H1 from above (`side` 1) or H2 from below (-1).
BesselFunction carried_vertically(Complex nu, Complex z, double side, Accuracy accuracy) {
  double height = 2 + std::cbrt(modulus(z));
  while (!debye_holds(nu, z + Complex(0, side * height), accuracy)) {
    height += 1 + height / 12;
  }
  const Complex at = z + Complex(0, side * height);
  const BesselFunctions far = debye_functions(nu, at, accuracy);
  return carried(nu, at, z, side > 0 ? far.hankel1 : far.hankel2, accuracy);
}

BesselFunction conjugate(const BesselFunction& f) {
  const auto mirrored = [](const Dual& a) {
    return Dual{std::conj(a.value), std::conj(a.derivative)};
  };
  return {mirrored(f.value), mirrored(f.slope), f.log_scale};
}

/// The recurrence in the order, from nu + shift to nu. `shift` is a whole number.
BesselFunction carried_in_order(Complex nu, Complex z, double shift, const BesselFunction& f) {
  const double direction = shift > 0 ? -1 : 1;
  const Complex inverse_z = inverse(z);
  OrderWindow window{f.value, inverse_z * (Dual{nu + shift, 1} * f.value - direction * f.slope)};
  double log_scale = f.log_scale;
  // A step multiplies by at most 2 |nu / z| + 1, and a run of them stays below 1e100: that is
  // exp(230), and above 4^160.
  const double growth = 2 * (modulus(nu) + std::abs(shift)) * modulus(inverse_z) + 1;
  const double longest_run = growth < 4 ? 160 : std::max(1.0, std::floor(230 / std::log(growth)));
  for (double left = shift; left != 0;) {
    const double run = std::min(longest_run, std::abs(left));
    recur_in_order(window, nu + left + direction, direction, 2.0 * inverse_z,
                   static_cast<std::size_t>(run));
    left += direction * run;
    if (const double size = size_of(window.next); size > 1e15) {
      const int exponent = std::ilogb(size);
      const double factor = std::ldexp(1.0, -exponent);
      window = {factor * window.current, factor * window.next};
      log_scale += exponent * std::numbers::ln2;
    }
  }
  return rescaled(
      {window.current, direction * (Dual{nu, 1} * window.current - z * window.next), log_scale});
}

/// How far the order must move, up (`direction` 1) or down, for Debye's expansions to hold.
/// It stops on passing Re nu = 0.
double order_shift(Complex nu, Complex z, double direction, Accuracy accuracy) {
  // Near the turning point the expansions hold from this far away from it. It is only a first
  // guess, since debye_holds decides.
  const double zone = (accuracy == Accuracy::full ? 9.2 : 3.5) * std::cbrt(modulus(z));
  const Complex offset = nu - z;
  const double across = std::sqrt(std::max(0.0, zone * zone - offset.imag() * offset.imag()));
  double shift = std::ceil(std::max(2.0, across - direction * offset.real()));
  while (nu.real() + direction * shift >= 0 && !debye_holds(nu + direction * shift, z, accuracy)) {
    shift += std::floor(3 + shift / 8);
  }
  return direction * shift;
}

BesselFunction bessel_from_higher_order(Complex nu, Complex z, Accuracy accuracy) {
  const double shift = order_shift(nu, z, 1, accuracy);
  return carried_in_order(nu, z, shift, debye_functions(nu + shift, z, accuracy).bessel);
}

/// For nu on or above the ray through z.
BesselFunction growing_hankel2(Complex nu, Complex z, Accuracy accuracy) {
  const double shift = order_shift(nu, z, -1, accuracy);
  if (nu.real() + shift < 0) {
    return carried_vertically(nu, z, -1, accuracy);
  }
  return carried_in_order(nu, z, shift, debye_functions(nu + shift, z, accuracy).hankel2);
}

}  // namespace

BesselFunction operator+(const BesselFunction& f, const BesselFunction& g) {
  const auto& [larger, smaller] = f.log_scale > g.log_scale ? std::tie(f, g) : std::tie(g, f);
  const double gap = smaller.log_scale - larger.log_scale;
  // The smaller is then lost in the rounding, even with mantissas 1e30 apart.
  if (gap < -300) {
    return larger;
  }
  const double weight = std::exp(gap);
  return {larger.value + weight * smaller.value, larger.slope + weight * smaller.slope,
          larger.log_scale};
}

BesselFunction rescaled(const BesselFunction& f) {
  const double size = size_of(f.value) + size_of(f.slope);
  // Each change of the scale rounds it, so moderate sizes stay as they are.
  if (size == 0 || (size > 1e-15 && size < 1e15)) {
    return f;
  }
  const double log_scale = f.log_scale + std::round(std::log(size));
  const double factor = std::exp(f.log_scale - log_scale);
  return {factor * f.value, factor * f.slope, log_scale};
}

double function_roundings(Complex nu, Complex z) {
  // The exponent's roundings, at an order that is raised to about 110 if Debye's terms need it.
  // The exponent has terms of size |z| and |nu| ln(|nu| / |z|); the factors, and the 30 for the
  // sums, are margins that the soak tests.
  const double order =
      debye_holds(nu, z, Accuracy::full) ? modulus(nu) : std::max(modulus(nu), 110.0);
  return 30 + 2 * modulus(z) + 4 * order * (0.5 + std::log1p(order / modulus(z)));
}

BesselFunctions bessel_functions(Complex nu, Complex z, Accuracy accuracy) {
  if (debye_holds(nu, z, accuracy)) {
    return debye_functions(nu, z, accuracy);
  }
  if (const auto near_turning_point = olver_functions(nu, z, accuracy)) {
    return *near_turning_point;
  }
  // Crossing a segment by this much costs less than a factor of two.
  constexpr double slack = 0.3;
  const double above_ray = times(nu, std::conj(z)).imag() / modulus(z);
  const bool steep = 2 * z.real() < z.imag();  // H2's line would pass close to the origin
  if (above_ray < (steep ? slack : -slack)) {
    const BesselFunction bessel = bessel_from_higher_order(nu, z, accuracy);
    const BesselFunction hankel1 = carried_vertically(nu, z, 1, accuracy);
    return {bessel, hankel1, 2.0 * bessel + -1.0 * hankel1};
  }
  const BesselFunction hankel2 = growing_hankel2(nu, z, accuracy);
  if (nu.imag() >= z.imag() - slack) {
    const BesselFunction bessel = bessel_from_higher_order(nu, z, accuracy);
    return {bessel, 2.0 * bessel + -1.0 * hankel2, hankel2};
  }
  const BesselFunction hankel1 = carried_vertically(nu, z, 1, accuracy);
  return {0.5 * (hankel1 + hankel2), hankel1, hankel2};
}

BesselFunctions right_half_functions(Complex nu, Complex z) {
  nu.imag(nu.imag() + 0.0);  // -0 would lie across a cut

  if (debye_holds(nu, z, Accuracy::full)) {
    return debye_functions(nu, z, Accuracy::full);
  }
  if (const auto near_turning_point = olver_functions(nu, z, Accuracy::full)) {
    return *near_turning_point;
  }
  if (nu.imag() < 0) {  // DLMF 10.11.9
    const BesselFunctions mirrored = right_half_functions(std::conj(nu), std::conj(z));
    return {conjugate(mirrored.bessel), conjugate(mirrored.hankel2), conjugate(mirrored.hankel1)};
  }
  if (z.imag() >= 0) {
    return bessel_functions(nu, z);
  }
  // The way down must miss the origin.
  z.real(std::max(z.real(), -1e-17 * z.imag()));
  // With nu above the real axis, J and H1 grow on the way down from it, and H2 on the way up.
  const BesselFunction hankel2 = carried_vertically(nu, z, -1, Accuracy::full);
  const BesselFunction bessel =
      carried(nu, z.real(), z, bessel_functions(nu, z.real()).bessel, Accuracy::full);
  return {bessel, 2.0 * bessel + -1.0 * hankel2, hankel2};
}

}  // namespace creepwave
