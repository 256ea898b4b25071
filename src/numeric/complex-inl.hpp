// Complex numbers over Pack or DoubleDouble. Nothing here guards against overflow: callers
// keep magnitudes within about 1e150 by carrying powers of two apart.

#if defined(CREEPWAVE_COMPLEX_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_COMPLEX_INL
#undef CREEPWAVE_COMPLEX_INL
#else
#define CREEPWAVE_COMPLEX_INL
#endif

#include <concepts>

#include "numeric/double_double-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

template <class T>
concept Real = requires {
  T::unit_roundoff;
};

template <class T>
using BaseOf = typename T::Base;

template <Real T>
struct Cx {
  using Base = BaseOf<T>;
  T re;
  T im;
};

template <class T>
HWY_INLINE Cx<T> complex_zero() {
  return {T(0.0), T(0.0)};
}

/// Part by part. GCC would copy a whole Cx<Single> in one load, which stalls on the two stores
/// that have just written it.
template <class T>
HWY_INLINE Cx<T> copy_of(const Cx<T>& a) {
  return {a.re, a.im};
}

template <class T>
HWY_INLINE Cx<T> as_complex(Cx<T> a) {
  return a;
}

template <Real T>
HWY_INLINE Cx<T> as_complex(T a) {
  return {a, T(0.0)};
}

template <class T>
HWY_INLINE Cx<T> operator+(Cx<T> a, Cx<T> b) {
  return {a.re + b.re, a.im + b.im};
}

template <class T>
HWY_INLINE Cx<T> operator-(Cx<T> a, Cx<T> b) {
  return {a.re - b.re, a.im - b.im};
}

template <class T>
HWY_INLINE Cx<T> operator-(Cx<T> a) {
  return {-a.re, -a.im};
}

template <class T>
HWY_INLINE Cx<T> operator*(Cx<T> a, Cx<T> b) {
  return {neg_mul_add(a.im, b.im, a.re * b.re), mul_add(a.im, b.re, a.re * b.im)};
}

template <class T>
HWY_INLINE Cx<T> operator*(T a, Cx<T> b) {
  return {a * b.re, a * b.im};
}

template <class T>
HWY_INLINE Cx<T> operator*(double a, Cx<T> b) {
  return {a * b.re, a * b.im};
}

template <class T>
HWY_INLINE Cx<T> mul_add(Cx<T> a, Cx<T> b, Cx<T> c) {
  return {neg_mul_add(a.im, b.im, mul_add(a.re, b.re, c.re)),
          mul_add(a.im, b.re, mul_add(a.re, b.im, c.im))};
}

template <class T>
HWY_INLINE Cx<T> mul_add(T a, Cx<T> b, Cx<T> c) {
  return {mul_add(a, b.re, c.re), mul_add(a, b.im, c.im)};
}

template <class T>
HWY_INLINE Cx<T> mul_sub(Cx<T> a, Cx<T> b, Cx<T> c) {
  return {neg_mul_add(a.im, b.im, mul_sub(a.re, b.re, c.re)),
          mul_add(a.im, b.re, mul_sub(a.re, b.im, c.im))};
}

template <class T>
HWY_INLINE Cx<T> mul_sub(T a, Cx<T> b, Cx<T> c) {
  return {mul_sub(a, b.re, c.re), mul_sub(a, b.im, c.im)};
}

template <class T>
HWY_INLINE Cx<T> neg_mul_add(Cx<T> a, Cx<T> b, Cx<T> c) {
  return {mul_add(a.im, b.im, neg_mul_add(a.re, b.re, c.re)),
          neg_mul_add(a.im, b.re, neg_mul_add(a.re, b.im, c.im))};
}

template <class T>
HWY_INLINE Cx<T> neg_mul_add(T a, Cx<T> b, Cx<T> c) {
  return {neg_mul_add(a, b.re, c.re), neg_mul_add(a, b.im, c.im)};
}

// In double-double a complex product is some hundred instructions. Calling it costs little, and
// inlining it everywhere would triple the build time.

template <class P>
using ExtendedCx = Cx<DoubleDouble<P>>;

template <class P>
HWY_NOINLINE ExtendedCx<P> operator*(const ExtendedCx<P>& a, const ExtendedCx<P>& b) {
  return {neg_mul_add(a.im, b.im, loose_product(a.re, b.re)),
          mul_add(a.im, b.re, loose_product(a.re, b.im))};
}

/// For the few loops that repay it.
template <class A, class T>
HWY_INLINE Cx<T> inlined_mul_add(const A& a, const Cx<T>& b, const Cx<T>& c) {
  if constexpr (T::extended && std::same_as<A, Cx<T>>) {
    return {sum_of(c.re, loose_product(a.re, b.re), loose_product(-a.im, b.im)),
            sum_of(c.im, loose_product(a.re, b.im), loose_product(a.im, b.re))};
  } else {
    return mul_add(a, b, c);
  }
}

template <class P>
HWY_NOINLINE ExtendedCx<P> mul_add(const ExtendedCx<P>& a, const ExtendedCx<P>& b,
                                   const ExtendedCx<P>& c) {
  return inlined_mul_add(a, b, c);
}

template <class P>
HWY_INLINE ExtendedCx<P> mul_sub(const ExtendedCx<P>& a, const ExtendedCx<P>& b,
                                 const ExtendedCx<P>& c) {
  return mul_add(a, b, -c);
}

template <class P>
HWY_INLINE ExtendedCx<P> neg_mul_add(const ExtendedCx<P>& a, const ExtendedCx<P>& b,
                                     const ExtendedCx<P>& c) {
  return mul_add(-a, b, c);
}

template <class T>
HWY_INLINE Cx<T> times_i(Cx<T> a) {
  return {-a.im, a.re};
}

template <class T>
HWY_INLINE Cx<T> conj(Cx<T> a) {
  return {a.re, -a.im};
}

template <class T>
HWY_INLINE T norm(Cx<T> a) {
  return mul_add(a.re, a.re, a.im * a.im);
}

template <Real T>
HWY_INLINE T reciprocal(T a) {
  return T(1.0) / a;
}

template <class T>
HWY_INLINE Cx<T> reciprocal(Cx<T> a) {
  return reciprocal(norm(a)) * conj(a);
}

/// The principal root of a number off the negative real axis, in the upper half-plane or with a
/// positive real part.
template <class T>
HWY_INLINE Cx<T> sqrt(Cx<T> a) {
  const auto left = leading(a.re) < 0.0;
  const T larger = sqrt(0.5 * (sqrt(norm(a)) + select(left, -a.re, a.re)));
  const T smaller = 0.5 * (a.im / larger);
  return {select(left, smaller, larger), select(left, larger, smaller)};
}

template <class T>
HWY_INLINE Cx<T> select(typename T::Mask mask, Cx<T> yes, Cx<T> no) {
  return {select(mask, yes.re, no.re), select(mask, yes.im, no.im)};
}

template <class T>
HWY_INLINE Cx<T> scaled(Cx<T> a, BaseOf<T> power) {
  return {scaled(a.re, power), scaled(a.im, power)};
}

template <class T>
HWY_INLINE Cx<BaseOf<T>> leading(Cx<T> a) {
  return {leading(a.re), leading(a.im)};
}

/// From |a| to 1.42 |a|, for error bounds and scaling.
template <class T>
HWY_INLINE BaseOf<T> magnitude(Cx<T> a) {
  return abs(leading(a.re)) + abs(leading(a.im));
}

template <Real T>
HWY_INLINE BaseOf<T> magnitude(T a) {
  return abs(leading(a));
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
