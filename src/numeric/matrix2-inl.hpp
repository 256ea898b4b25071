// Complex 2 x 2 matrices, for the two polarisations that an axial wavenumber couples.

#if defined(CREEPWAVE_MATRIX2_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_MATRIX2_INL
#undef CREEPWAVE_MATRIX2_INL
#else
#define CREEPWAVE_MATRIX2_INL
#endif

#include "numeric/complex-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

template <class T>
struct Vector2 {
  Cx<T> e;
  Cx<T> g;
};

/// By rows.
template <class T>
struct Matrix2 {
  Cx<T> ee;
  Cx<T> eg;
  Cx<T> ge;
  Cx<T> gg;
};

template <class T>
HWY_INLINE Vector2<T> operator+(const Vector2<T>& a, const Vector2<T>& b) {
  return {a.e + b.e, a.g + b.g};
}

template <class T>
HWY_INLINE Vector2<T> operator*(const Cx<T>& factor, const Vector2<T>& v) {
  return {factor * v.e, factor * v.g};
}

template <class T>
HWY_INLINE Vector2<T> scaled(const Vector2<T>& v, BaseOf<T> power) {
  return {scaled(v.e, power), scaled(v.g, power)};
}

template <class T>
HWY_INLINE Matrix2<T> scaled(const Matrix2<T>& m, BaseOf<T> power) {
  return {scaled(m.ee, power), scaled(m.eg, power), scaled(m.ge, power), scaled(m.gg, power)};
}

template <class T>
inline Vector2<T> operator*(const Matrix2<T>& m, const Vector2<T>& v) {
  return {mul_add(m.ee, v.e, m.eg * v.g), mul_add(m.ge, v.e, m.gg * v.g)};
}

template <class T>
inline Matrix2<T> operator*(const Matrix2<T>& a, const Matrix2<T>& b) {
  return {mul_add(a.ee, b.ee, a.eg * b.ge), mul_add(a.ee, b.eg, a.eg * b.gg),
          mul_add(a.ge, b.ee, a.gg * b.ge), mul_add(a.ge, b.eg, a.gg * b.gg)};
}

/// diagonal I + factor m
template <class T>
inline Matrix2<T> shifted(const Cx<T>& diagonal, const Cx<T>& factor, const Matrix2<T>& m) {
  return {mul_add(factor, m.ee, diagonal), factor * m.eg, factor * m.ge,
          mul_add(factor, m.gg, diagonal)};
}

/// The reciprocal of a determinant, whose square could be too large or too small.
template <class T>
HWY_INLINE Cx<T> wide_reciprocal(const Cx<T>& a) {
  const BaseOf<T> unit = normalising_power(magnitude(a));
  return scaled(reciprocal(scaled(a, unit)), unit);
}

/// (a + b m) / (c + d m), given b c - a d. By Cayley and Hamilton's theorem it is linear in m.
template <class T, class Z>
HWY_INLINE Matrix2<T> fraction(const Cx<T>& a, const Cx<T>& b, const Cx<T>& c, const Cx<T>& d,
                               const Z& cross, const Matrix2<T>& m) {
  const Cx<T> first = mul_add(d, m.ee + m.gg, c);
  const Cx<T> second = d * mul_sub(m.ee, m.gg, m.eg * m.ge);
  const Cx<T> unit = wide_reciprocal(mul_add(c, first, d * second));
  return shifted(unit * mul_add(a, first, b * second), cross * unit, m);
}

template <class T>
inline Matrix2<T> inverse(const Matrix2<T>& m) {
  const Cx<T> factor = wide_reciprocal(mul_sub(m.ee, m.gg, m.eg * m.ge));
  return {factor * m.gg, -(factor * m.eg), -(factor * m.ge), factor * m.ee};
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
