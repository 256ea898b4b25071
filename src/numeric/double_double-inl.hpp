// Double-double arithmetic on packs (Dekker 1971), with the same operations as Pack.

#if defined(CREEPWAVE_DOUBLE_DOUBLE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_DOUBLE_DOUBLE_INL
#undef CREEPWAVE_DOUBLE_DOUBLE_INL
#else
#define CREEPWAVE_DOUBLE_DOUBLE_INL
#endif

#include "numeric/pack-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

template <class P>
struct DoubleDouble {
  using Mask = typename P::Mask;
  using Base = P;
  static constexpr std::size_t lanes = P::lanes;
  static constexpr bool extended = true;
  /// The error of one operation, relative to its operands.
  static constexpr double unit_roundoff = 0x1p-105;

  P high;
  P low;

  DoubleDouble() = default;
  HWY_INLINE DoubleDouble(double value) : high(value), low(0.0) {}
  HWY_INLINE explicit DoubleDouble(P value) : high(value), low(0.0) {}
  HWY_INLINE explicit DoubleDouble(SplitConstant value) : high(value.high), low(value.low) {}
  HWY_INLINE DoubleDouble(P high_part, P low_part) : high(high_part), low(low_part) {}

  HWY_INLINE static DoubleDouble from_parts(P high_part, P low_part) {
    return {high_part, low_part};
  }
};

/// Needs |high| >= |low|.
template <class P>
HWY_INLINE DoubleDouble<P> renormalised(P high, P low) {
  const P sum = high + low;
  return {sum, low - (sum - high)};
}

template <class P>
HWY_INLINE DoubleDouble<P> exact_sum(P a, P b) {
  const P sum = a + b;
  const P b_part = sum - a;
  return {sum, (a - (sum - b_part)) + (b - b_part)};
}

template <class P>
HWY_INLINE DoubleDouble<P> exact_product(P a, P b) {
  const P product = a * b;
#if HWY_NATIVE_FMA
  return {product, mul_sub(a, b, product)};
#else
  const P a1 = dekker_splitter * a - (dekker_splitter * a - a);
  const P b1 = dekker_splitter * b - (dekker_splitter * b - b);
  const P a2 = a - a1;
  const P b2 = b - b1;
  return {product, ((a1 * b1 - product) + a1 * b2 + a2 * b1) + a2 * b2};
#endif
}

template <class P>
HWY_INLINE DoubleDouble<P> operator-(DoubleDouble<P> a) {
  return {-a.high, -a.low};
}

template <class P>
HWY_INLINE DoubleDouble<P> operator+(DoubleDouble<P> a, DoubleDouble<P> b) {
  const DoubleDouble<P> sum = exact_sum(a.high, b.high);
  return renormalised(sum.high, sum.low + (a.low + b.low));
}

template <class P>
HWY_INLINE DoubleDouble<P> operator-(DoubleDouble<P> a, DoubleDouble<P> b) {
  return a + -b;
}

/// As a + b + c, but renormalised once.
template <class P>
HWY_INLINE DoubleDouble<P> sum_of(DoubleDouble<P> a, DoubleDouble<P> b, DoubleDouble<P> c) {
  const DoubleDouble<P> first = exact_sum(a.high, b.high);
  const DoubleDouble<P> second = exact_sum(first.high, c.high);
  return renormalised(second.high, second.low + (first.low + (a.low + b.low + c.low)));
}

template <class P>
HWY_INLINE DoubleDouble<P> loose_product(DoubleDouble<P> a, DoubleDouble<P> b) {
  const DoubleDouble<P> product = exact_product(a.high, b.high);
  return {product.high, mul_add(a.high, b.low, mul_add(a.low, b.high, product.low))};
}

template <class P>
HWY_INLINE DoubleDouble<P> operator*(DoubleDouble<P> a, DoubleDouble<P> b) {
  const DoubleDouble<P> product = loose_product(a, b);
  return renormalised(product.high, product.low);
}

template <class P>
HWY_INLINE DoubleDouble<P> operator*(double a, DoubleDouble<P> b) {
  const DoubleDouble<P> product = exact_product(P(a), b.high);
  return renormalised(product.high, mul_add(P(a), b.low, product.low));
}

template <class P>
HWY_INLINE DoubleDouble<P> mul_add(DoubleDouble<P> a, DoubleDouble<P> b, DoubleDouble<P> c) {
  return loose_product(a, b) + c;
}

template <class P>
HWY_INLINE DoubleDouble<P> mul_sub(DoubleDouble<P> a, DoubleDouble<P> b, DoubleDouble<P> c) {
  return loose_product(a, b) - c;
}

template <class P>
HWY_INLINE DoubleDouble<P> neg_mul_add(DoubleDouble<P> a, DoubleDouble<P> b, DoubleDouble<P> c) {
  return c - loose_product(a, b);
}

template <class P>
HWY_INLINE DoubleDouble<P> operator/(DoubleDouble<P> a, DoubleDouble<P> b) {
  const P first = a.high / b.high;
  return renormalised(first, neg_mul_add(DoubleDouble<P>(first), b, a).high / b.high);
}

template <class P>
HWY_INLINE DoubleDouble<P> sqrt(DoubleDouble<P> a) {
  const P root = sqrt(a.high);
  const P residual = (a - exact_product(root, root)).high;
  return renormalised(root, residual / max(root + root, P(0x1p-1000)));
}

template <class P>
HWY_INLINE DoubleDouble<P> select(typename P::Mask mask, DoubleDouble<P> yes, DoubleDouble<P> no) {
  return {select(mask, yes.high, no.high), select(mask, yes.low, no.low)};
}

template <class P>
HWY_INLINE P leading(DoubleDouble<P> a) {
  return a.high;
}

template <class P>
HWY_INLINE P trailing(DoubleDouble<P> a) {
  return a.low;
}

template <class P>
HWY_INLINE DoubleDouble<P> scaled(DoubleDouble<P> a, P power) {
  return {a.high * power, a.low * power};
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
