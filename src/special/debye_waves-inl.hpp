// Two solutions of Bessel's equation by Debye's expansion (DLMF 10.19.3 and 10.41), with an order
// and a wavenumber in each lane. With S^2 = nu^2 - z^2 and xi = nu ln((nu + S) / z) - S they are
//   exp(-xi) U / sqrt(2 pi S)   and   -2i exp(xi) U' / sqrt(2 pi S),
// which are J and H away from the turning point, for nu in the fourth quadrant and Im S^2 <= 0, but
// for the wave that J brings back through the axis. xi is counted from a reference radius, so that
// no digit is lost however high the order.

#if defined(CREEPWAVE_DEBYE_WAVES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_DEBYE_WAVES_INL
#undef CREEPWAVE_DEBYE_WAVES_INL
#else
#define CREEPWAVE_DEBYE_WAVES_INL
#endif

#include <algorithm>

#include "numeric/elementary-inl.hpp"
#include "special/debye_polynomials.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// Each with its slope z f'(z). The first is times 2^-exponent, and the second times 2^exponent.
struct DebyePair {
  Cx<Wide> falling;
  Cx<Wide> falling_slope;
  Cx<Wide> rising;
  Cx<Wide> rising_slope;
  Wide exponent;
  /// At or above their relative error.
  Wide error;
};

class DebyeWaves {
 public:
  /// z is kappa times the radius. Terms below `negligible` are left out.
  DebyeWaves(Cx<Wide> order, Cx<Wide> kappa_squared, double radius, double negligible)
      : order_(order),
        order_squared_(order * order),
        kappa_squared_(kappa_squared),
        radius_(radius),
        negligible_(negligible),
        root_(root_at(radius)) {}

  /// At the reference radius plus `offset`.
  [[nodiscard]] HWY_NOINLINE DebyePair at(double offset) const {
    const Cx<Wide> root = offset == 0 ? root_ : root_at(radius_ + offset);
    const Cx<Wide> inverse_root = reciprocal(root);
    const Sums sums = sum_terms(root, inverse_root);
    const Cx<Wide> amplitude = sqrt((0.25 * split_two_over_pi.high) * inverse_root);
    Cx<Wide> down = amplitude;
    Cx<Wide> up = -2.0 * times_i(amplitude);
    Wide exponent = 0.0;
    double roundings = 20;
    if (offset != 0) {
      const Cx<Wide> rise =
          (-offset * (2 * radius_ + offset)) * (kappa_squared_ * reciprocal(root + root_));
      const Cx<Wide> w = rise * reciprocal(order_ + root_);
      const Cx<Wide> turn{
          0.5 * Wide(hn::Log1p(Wide::Tag(), mul_add(w.re, w.re + 2.0, w.im * w.im).raw)) -
              std::log1p(offset / radius_),
          atan(w.im / (w.re + 1.0))};
      const Scaled<Cx<Wide>> wave = scaled_wave(-times_i(mul_sub(order_, turn, rise)));
      up = up * wave.mantissa;
      down = down * reciprocal(wave.mantissa);
      exponent = wave.exponent;
      // Each of the terms of xi rounds a few times.
      roundings += 4 * largest(magnitude(rise) +
                               magnitude(order_) * (magnitude(w) + std::abs(offset) / radius_));
    }
    return {down * (sums.u[0] + sums.u[1]),
            (down * root) * (sums.v[0] + sums.v[1]),
            up * (sums.u[0] - sums.u[1]),
            (up * root) * (sums.v[1] - sums.v[0]),
            exponent,
            sums.omitted + roundings * Wide::unit_roundoff};
  }

 private:
  /// Over even and over odd terms.
  struct Sums {
    std::array<Cx<Wide>, 2> u;
    std::array<Cx<Wide>, 2> v;
    Wide omitted;
  };

  [[nodiscard]] Cx<Wide> root_at(double radius) const {
    const Cx<Wide> square = order_squared_ - (radius * radius) * kappa_squared_;
    return conj(sqrt(Cx<Wide>{square.re, abs(square.im)}));
  }

  /// Term k is at most (k - 1)! / (6 F^k), with F as in debye_separation.
  [[nodiscard]] HWY_INLINE Sums sum_terms(Cx<Wide> root, Cx<Wide> inverse_root) const {
    const Wide square = norm(root);
    const Wide closeness = mul_add(Wide(0.6), square, 1.6 * norm(order_)) / (square * sqrt(square));
    // The series diverges, so no lane may go far past its least term.
    const double closest = largest(closeness);
    std::size_t terms = 1;
    Wide omitted = closeness * (1.0 / 6);
    for (double most = closest / 6;
         terms < most_debye_terms && most > negligible_ && static_cast<double>(terms) * closest < 1;
         ++terms) {
      most *= static_cast<double>(terms) * closest;
      omitted = omitted * (static_cast<double>(terms) * closeness);
    }

    const Cx<Wide> inverse_square = inverse_root * inverse_root;
    const Cx<Wide> p_squared = order_squared_ * inverse_square;
    std::array<Cx<Wide>, most_debye_terms> powers;
    powers[0] = as_complex(Wide(1.0));
    for (std::size_t j = 1; j < terms; ++j) {
      powers[j] = powers[j - 1] * p_squared;
    }
    const Cx<Wide> zero = complex_zero<Wide>();
    Sums sums{{zero, zero}, {zero, zero}, omitted};
    for (std::size_t k = terms; k-- > 0;) {
      Cx<Wide> u = zero;
      Cx<Wide> v = zero;
      for (std::size_t j = 0; j <= k; ++j) {
        u = mul_add(Wide(debye_polynomials[k][j][0]), powers[j], u);
        v = mul_add(Wide(debye_polynomials[k][j][1]), powers[j], v);
      }
      sums.u[k % 2] = mul_add(inverse_square, sums.u[k % 2], u);
      sums.v[k % 2] = mul_add(inverse_square, sums.v[k % 2], v);
    }
    sums.u[1] = inverse_root * sums.u[1];
    sums.v[1] = inverse_root * sums.v[1];
    return sums;
  }

  Cx<Wide> order_;
  Cx<Wide> order_squared_;
  Cx<Wide> kappa_squared_;
  double radius_;
  double negligible_;
  Cx<Wide> root_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
