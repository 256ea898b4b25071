// Bessel's recurrence in whole orders: upward for H, downward for J. It never divides by a
// function value, so the zeros of J are harmless.

#if defined(CREEPWAVE_LADDER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_LADDER_INL
#undef CREEPWAVE_LADDER_INL
#else
#define CREEPWAVE_LADDER_INL
#endif

#include <cstddef>

#include "special/hankel01-inl.hpp"
#include "special/recurrence_limits.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// The orders m and m + 1 of a cylinder function of z, which is of type T or Cx<T>.
template <class T, class Z>
struct Ladder {
  OrderPair<T> pair;
  Z z;
  Z two_over_z;

  /// From m to m + 1.
  HWY_INLINE void step_up(double m) { step_up_by((m + 1) * two_over_z); }

  /// The same, given 2 (m + 1) / z.
  HWY_INLINE void step_up_by(Z factor) {
    const Cx<T> next = mul_sub(factor, pair.upper, pair.lower);
    pair.lower = copy_of(pair.upper);
    pair.upper = copy_of(next);
  }

  /// From m + 1 to m.
  HWY_INLINE void step_down(double m) {
    const Cx<T> next = mul_sub((m + 1) * two_over_z, pair.lower, pair.upper);
    pair.upper = pair.lower;
    pair.lower = next;
  }

  HWY_INLINE void rescale() {
    const BaseOf<T> size = magnitude(pair.lower) + magnitude(pair.upper);
    const BaseOf<T> factor = normalising_power(size);
    pair = {scaled(pair.lower, factor), scaled(pair.upper, factor),
            pair.exponent + binary_exponent(size)};
  }

  /// z f'(z) at order m.
  [[nodiscard]] HWY_INLINE Cx<T> slope(double m) const {
    return neg_mul_add(z, pair.upper, m * pair.lower);
  }
};

/// H at order 0.
template <class T, class Z>
HWY_INLINE Ladder<T, Z> hankel_ladder(Z z) {
  return {hankel01<T>(z), z, 2.0 * reciprocal(z)};
}

/// A multiple of J at `order`; bessel_normalisation gives the factor once it is down at 0.
template <class T, class Z>
HWY_NOINLINE Ladder<T, Z> bessel_ladder(Z z, std::size_t order) {
  using Base = BaseOf<T>;
  const Cx<Base> near = leading(as_complex(z));
  const Base modulus = sqrt(norm(near));
  const double widest = largest(modulus);
  const double start = downward_start(static_cast<double>(order), widest,
                                      widest * smallest(near.im / modulus), T::extended ? 75 : 38);
  const std::size_t block_mask = safe_block(start, smallest(modulus)) - 1;
  Ladder<T, Z> ladder{{as_complex(T(1.0)), complex_zero<T>(), 0.0}, z, 2.0 * reciprocal(z)};
  for (auto m = static_cast<std::size_t>(start); m-- > order;) {
    ladder.step_down(static_cast<double>(m));
    if ((m & block_mask) == 0) {
      ladder.rescale();
    }
  }
  return ladder;
}

/// From the Wronskian J1 H0 - J0 H1 = 2i / (pi z), with both functions at order 0.
template <class T, class Z>
HWY_INLINE Scaled<Cx<T>> bessel_normalisation(const Ladder<T, Z>& bessel,
                                              const OrderPair<T>& hankel) {
  const Cx<T> wronskian =
      bessel.z * mul_sub(bessel.pair.upper, hankel.lower, bessel.pair.lower * hankel.upper);
  return {T(split_two_over_pi) * times_i(reciprocal(wronskian)),
          -(bessel.pair.exponent + hankel.exponent)};
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
