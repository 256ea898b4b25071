// Elementary functions in either precision. Highway's own stop at double precision, at angles
// of 39,000 and at the range of a double.

#if defined(CREEPWAVE_ELEMENTARY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_ELEMENTARY_INL
#undef CREEPWAVE_ELEMENTARY_INL
#else
#define CREEPWAVE_ELEMENTARY_INL
#endif

#include <array>

#include "numeric/complex-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

inline constexpr auto inverse_factorials = [] {
  std::array<SplitConstant, 30> table{};
  double factorial = 1;  // exact to 22!; later terms are too small for its rounding to matter
  for (std::size_t n = 0; n < table.size(); ++n) {
    factorial *= n > 0 ? static_cast<double>(n) : 1;
    table[n] = split_quotient(1, factorial);
  }
  return table;
}();

/// x - count * unit
template <Real T>
HWY_INLINE T reduced(T x, BaseOf<T> count, SplitConstant unit) {
  if constexpr (T::extended) {
    return neg_mul_add(T(count), T(unit), x);
  } else {
    return neg_mul_add(count, T(unit.low), neg_mul_add(count, T(unit.high), x));
  }
}

/// The sum of x^k / (first + stride k)! over k < terms.
template <Real T>
HWY_INLINE T factorial_series(T x, std::size_t first, std::size_t stride, std::size_t terms) {
  T sum(inverse_factorials[first + stride * (terms - 1)]);
  for (std::size_t k = terms - 1; k-- > 0;) {
    sum = mul_add(sum, x, T(inverse_factorials[first + stride * k]));
  }
  return sum;
}

/// exp(i angle), to about one rounding of the angle.
template <Real T>
HWY_INLINE Cx<T> unit_phasor(T angle) {
  using Base = BaseOf<T>;
  constexpr std::size_t terms = T::extended ? 15 : 9;
  const Base quarters = round(leading(angle) * split_two_over_pi.high);
  const T rest = reduced(angle, quarters, split_half_pi);
  const T minus_square = -(rest * rest);
  const Cx<T> phasor{factorial_series(minus_square, 0, 2, terms),
                     rest * factorial_series(minus_square, 1, 2, terms)};
  const Base quadrant = neg_mul_add(round(quarters * 0.25 - 0.375), Base(4.0), quarters);
  const Cx<T> turned = select(equals(abs(quadrant - 2.0), 1.0), times_i(phasor), phasor);
  return select(quadrant < 2.0, turned, -turned);
}

/// exp(i order angle), without the rounding of the product.
template <Real T>
HWY_INLINE Cx<T> exact_phasor(double order, T angle) {
  if constexpr (T::extended) {
    return unit_phasor(order * angle);
  } else {
    const DoubleDouble<T> product = exact_product(T(order), angle);
    const Cx<T> phasor = unit_phasor(product.high);
    return mul_add(product.low, times_i(phasor), phasor);
  }
}

/// mantissa 2^exponent
template <class T>
struct Scaled {
  T mantissa;
  BaseOf<T> exponent;
};

template <Real T>
HWY_INLINE Scaled<T> scaled_exp(T x) {
  const BaseOf<T> exponent = round(leading(x) * (1 / split_ln2.high));
  return {factorial_series(reduced(x, exponent, split_ln2), 0, 1, T::extended ? 24 : 14), exponent};
}

template <Real T>
HWY_INLINE T exp(T x) {
  const Scaled<T> result = scaled_exp(x);
  return scaled(result.mantissa, power_of_two(result.exponent));
}

/// exp(i z)
template <Real T>
HWY_INLINE Scaled<Cx<T>> scaled_wave(T z) {
  return {unit_phasor(z), 0.0};
}

template <class T>
HWY_INLINE Scaled<Cx<T>> scaled_wave(Cx<T> z) {
  const Scaled<T> decay = scaled_exp(-z.im);
  return {decay.mantissa * unit_phasor(z.re), decay.exponent};
}

/// The logarithm of a number with a positive real part.
template <class T>
HWY_INLINE Cx<T> log(Cx<T> z) {
  const Cx<BaseOf<T>> near = leading(z);
  const Cx<T> guess{T(0.5 * log(norm(near))), T(atan(near.im / near.re))};
  if constexpr (T::extended) {
    const Cx<T> excess = exp(-guess.re) * (z * unit_phasor(-guess.im)) - as_complex(T(1.0));
    return guess + excess - 0.5 * (excess * excess);
  }
  return guess;
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
