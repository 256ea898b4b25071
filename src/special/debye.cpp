// Debye's expansions (DLMF 10.19.3 to 10.19.7) for complex order and argument. With
// S = sqrt(nu^2 - z^2), cosh t = nu / z and xi = nu t - S, every cylinder function is a sum of
// the two waves exp(-+xi) / sqrt(2 pi S). The phase of xi tells which: it passes a multiple of pi
// on each Stokes line from the turning point.

#include "special/debye.hpp"

#include <array>
#include <cstddef>
#include <numbers>

namespace creepwave {
namespace {

constexpr std::size_t most_terms = 21;

/// Term k is about (k - 1)! / (6 F^k), where F is the `separation` of the saddle points.
constexpr double least_separation = 48;

double separation(Complex nu, Complex z) {
  const double square = std::sqrt(norm_of(nu - z) * norm_of(nu + z));
  return square * std::sqrt(square) / (0.6 * square + 1.6 * norm_of(nu) + 1e-300);
}

/// With p = nu / S, u_k(p) / nu^k and v_k(p) / nu^k are S^-k times polynomials in p^2, and their
/// derivatives in nu are p S^(-k-1) times two more. This is one power's coefficient in each.
struct Monomial {
  double u = 0;
  double v = 0;
  double du = 0;
  double dv = 0;
};

using Polynomials = std::array<std::array<Monomial, most_terms>, most_terms>;

/// DLMF 10.41.9 and 10.41.11.
constexpr Polynomials make_polynomials() {
  Polynomials table{};
  std::array<long double, most_terms + 1> u{1};
  std::array<long double, most_terms + 1> v{1};
  for (std::size_t k = 0; k < most_terms; ++k) {
    std::array<long double, most_terms + 1> next_u{};
    std::array<long double, most_terms + 1> next_v{};
    for (std::size_t j = 0; j <= k; ++j) {
      const auto power = static_cast<long double>(k + 2 * j);
      const auto above = static_cast<long double>(2 * (j + 1));
      table[k][j] = {static_cast<double>(u[j]), static_cast<double>(v[j]),
                     static_cast<double>(above * u[j + 1] - power * u[j]),
                     static_cast<double>(above * v[j + 1] - power * v[j])};
      const long double same = (power / 2 + 1 / (8 * (power + 1))) * u[j];
      const long double raised = -(power / 2 + 5 / (8 * (power + 3))) * u[j];
      next_u[j] += same;
      next_u[j + 1] += raised;
      next_v[j] += same - (power + 0.5L) * u[j];
      next_v[j + 1] += raised + (power + 0.5L) * u[j];
    }
    u = next_u;
    v = next_v;
  }
  return table;
}

constexpr Polynomials polynomials = make_polynomials();

/// The sums of u_k / nu^k and v_k / nu^k over even or over odd k.
struct HalfSums {
  Dual u;
  Dual v;
};

std::array<HalfSums, 2> debye_sums(Complex p, Complex inverse_root, double apart) {
  std::array<HalfSums, 2> sums{};
  std::array<Complex, most_terms> powers;
  const Complex p_squared = times(p, p);
  const double inverse_apart = 1 / apart;
  Complex scale = 1;
  double size = inverse_apart;
  powers[0] = 1;
  sums[0].u.value = sums[0].v.value = 1;
  for (std::size_t k = 1; k < most_terms && size > 5e-17; ++k) {
    powers[k] = times(powers[k - 1], p_squared);
    scale = times(scale, inverse_root);
    HalfSums term{};
    for (std::size_t j = 0; j <= k; ++j) {
      const Monomial& monomial = polynomials[k][j];
      term.u.value += monomial.u * powers[j];
      term.v.value += monomial.v * powers[j];
      term.u.derivative += monomial.du * powers[j];
      term.v.derivative += monomial.dv * powers[j];
    }
    HalfSums& half = sums[k % 2];
    half = {half.u + scale * term.u, half.v + scale * term.v};
    size *= static_cast<double>(k) * inverse_apart;
  }
  const Complex chain = times(p, inverse_root);
  for (HalfSums& half : sums) {
    half.u.derivative = times(chain, half.u.derivative);
    half.v.derivative = times(chain, half.v.derivative);
  }
  return sums;
}

/// The branch with Re t >= 0, and on its cut the one with Im t >= 0.
Complex outer_root(Complex nu, Complex z) {
  const Complex root = square_root(times(nu - z, nu + z));
  const double side = times(root, std::conj(nu)).real();
  const bool on_cut = side * side <= 1e-28 * norm_of(root) * norm_of(nu);
  return (on_cut ? times(root, std::conj(z)).imag() : side) < 0 ? -root : root;
}

}  // namespace

bool debye_holds(Complex nu, Complex z) { return separation(nu, z) >= least_separation; }

CylinderFunctions debye_functions(Complex nu, Complex z) {
  const Complex root = outer_root(nu, z);
  const Complex inverse_root = inverse(root);
  const Complex p = times(nu, inverse_root);
  const Complex t = logarithm(over(nu + root, z));
  const Complex xi = times(nu, t) - root;
  const auto [even, odd] = debye_sums(p, inverse_root, separation(nu, z));

  // The root of S = z sinh t is that of z, which points along z + |z|, times that of sinh t.
  Complex amplitude = square_root(inverse_root * (0.5 * std::numbers::inv_pi));
  amplitude = times(amplitude, z + modulus(z)).real() < 0 ? -amplitude : amplitude;
  const Complex phase = std::polar(1.0, xi.imag());
  const auto wave = [&](double sign) {
    const Complex factor = times(amplitude, sign > 0 ? phase : std::conj(phase));
    const Dual envelope{factor, times(factor, sign * t - 0.5 * times(p, inverse_root))};
    return CylinderFunction{envelope * (even.u - sign * odd.u),
                            envelope * (Dual{-sign * root, -sign * p} * (even.v - sign * odd.v)),
                            sign * xi.real()};
  };
  const CylinderFunction falling = wave(-1);
  const CylinderFunction rising = wave(1);

  // arg xi = arg nu + arg(t - tanh t) lies between -270 and 360 degrees; t tells the turn.
  const Complex i(0, 1);
  const bool near_cut = std::abs(t.imag()) > 1.5 * t.real();
  if (t.imag() >= 0) {
    const bool past_pi = xi.imag() < 0 ? xi.real() < 0 || t.imag() > t.real() / 2
                                       : xi.real() > 0 && near_cut;
    if (past_pi) {
      return {falling + i * rising, 2.0 * falling, 2.0 * i * rising};
    }
  } else if (xi.imag() <= 0 && z.imag() >= 0) {
    return {falling, -2.0 * i * rising, 2.0 * (falling + i * rising)};
  } else if (near_cut) {
    return {falling + -i * rising, -2.0 * i * rising, 2.0 * falling};
  }
  return {falling, 2.0 * (falling + -i * rising), 2.0 * i * rising};
}

}  // namespace creepwave
