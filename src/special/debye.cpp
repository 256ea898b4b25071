// Debye's expansions (DLMF 10.19.3 to 10.19.7) for complex order and argument. With
// S = sqrt(nu^2 - z^2), cosh t = nu / z and xi = nu t - S, every cylinder function is a sum of
// the two waves exp(-+xi) / sqrt(2 pi S). The phase of xi tells which: it passes a multiple of pi
// on each Stokes line from the turning point.

#include "special/debye.hpp"

#include <cstddef>
#include <numbers>

#include "special/order_kernels.hpp"

namespace creepwave {
namespace {

double separation(Complex nu, Complex z) {
  return debye_separation(std::sqrt(norm_of(nu - z) * norm_of(nu + z)), norm_of(nu));
}

std::size_t terms_needed(double apart, Accuracy accuracy) {
  const double negligible = accuracy == Accuracy::full ? 5e-17 : 5e-5;
  const double inverse_apart = 1 / apart;
  std::size_t terms = 1;
  for (double size = inverse_apart; terms < most_debye_terms && size > negligible; ++terms) {
    size *= static_cast<double>(terms) * inverse_apart;
  }
  return terms;
}

/// The branch with Re t >= 0, and on its cut the one with Im t >= 0.
Complex outer_root(Complex nu, Complex z) {
  const Complex root = square_root(times(nu - z, nu + z));
  const double side = times(root, std::conj(nu)).real();
  const bool on_cut = side * side <= 1e-28 * norm_of(root) * norm_of(nu);
  return (on_cut ? times(root, std::conj(z)).imag() : side) < 0 ? -root : root;
}

}  // namespace

bool debye_holds(Complex nu, Complex z, Accuracy accuracy) {
  return separation(nu, z) >= (accuracy == Accuracy::full ? 48 : 11);
}

BesselFunctions debye_functions(Complex nu, Complex z, Accuracy accuracy) {
  const Complex root = outer_root(nu, z);
  const Complex inverse_root = inverse(root);
  const Complex p = times(nu, inverse_root);
  const Complex t = logarithm(over(nu + root, z));
  const Complex xi = times(nu, t) - root;
  const std::array<HalfSums, 2> sums =
      debye_sums(p, inverse_root, terms_needed(separation(nu, z), accuracy));
  const HalfSums& even = sums[0];
  const HalfSums& odd = sums[1];

  // The root of S = z sinh t is that of z, which points along z + |z|, times that of sinh t.
  Complex amplitude = square_root(inverse_root * (0.5 * std::numbers::inv_pi));
  amplitude = times(amplitude, z + modulus(z)).real() < 0 ? -amplitude : amplitude;
  const Complex phase = std::polar(1.0, xi.imag());
  const auto wave = [&](double sign) {
    const Complex factor = times(amplitude, sign > 0 ? phase : std::conj(phase));
    const Dual envelope{factor, times(factor, sign * t - 0.5 * times(p, inverse_root))};
    return BesselFunction{envelope * (even.u - sign * odd.u),
                          envelope * (Dual{-sign * root, -sign * p} * (even.v - sign * odd.v)),
                          sign * xi.real()};
  };
  const BesselFunction falling = wave(-1);
  const BesselFunction rising = wave(1);

  // arg xi = arg nu + arg(t - tanh t) lies between -270 and 360 degrees; t tells the turn.
  const Complex i(0, 1);
  if (z.imag() < 0 || nu.imag() < -0.3) {
    // Here the signs alone do not tell, so the angle is taken. That of t - tanh t has the sign of
    // Im t, and reaches 270 degrees on the cut.
    double angle = std::arg(times(xi, std::conj(nu)));
    angle += t.imag() * angle < 0 && std::abs(angle) > 1
                 ? std::copysign(2 * std::numbers::pi, t.imag())
                 : 0;
    angle += std::arg(nu);
    const BesselFunction past = (angle > 0 ? i : -i) * rising;
    const bool past_pi = std::abs(angle) > std::numbers::pi;
    const BesselFunction single = 2.0 * past;
    const BesselFunction other = 2.0 * (past_pi ? falling : falling + -1.0 * past);
    return {past_pi ? falling + past : falling, angle > 0 ? other : single,
            angle > 0 ? single : other};
  }
  const bool near_cut = std::abs(t.imag()) > 1.5 * t.real();
  if (t.imag() >= 0) {
    const bool past_pi =
        xi.imag() < 0 ? xi.real() < 0 || t.imag() > t.real() / 2 : xi.real() > 0 && near_cut;
    if (past_pi) {
      return {falling + i * rising, 2.0 * falling, 2.0 * i * rising};
    }
  } else if (xi.imag() <= 0) {
    return {falling, -2.0 * i * rising, 2.0 * (falling + i * rising)};
  } else if (near_cut) {
    return {falling + -i * rising, -2.0 * i * rising, 2.0 * falling};
  }
  return {falling, 2.0 * (falling + -i * rising), 2.0 * i * rising};
}

}  // namespace creepwave
