#pragma once

#include <cmath>

#include "creepwave/types.hpp"

namespace creepwave {

// The operators of std::complex check for infinities and rescale, which costs several times the
// arithmetic. These serve numbers between about 1e-150 and 1e150.

inline Complex times(Complex a, Complex b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

inline double norm_of(Complex a) { return a.real() * a.real() + a.imag() * a.imag(); }
inline double modulus(Complex a) { return std::sqrt(norm_of(a)); }
inline Complex inverse(Complex a) { return std::conj(a) * (1 / norm_of(a)); }
inline Complex over(Complex a, Complex b) { return times(a, inverse(b)); }
inline Complex logarithm(Complex a) { return {std::log(norm_of(a)) / 2, std::arg(a)}; }

inline Complex square_root(Complex a) {
  const double larger = std::sqrt((modulus(a) + std::abs(a.real())) / 2);
  const double smaller = larger > 0 ? a.imag() / (2 * larger) : 0;
  return a.real() < 0 ? Complex(std::abs(smaller), std::copysign(larger, smaller))
                      : Complex(larger, smaller);
}

/// A complex number and its derivative in the order.
struct Dual {
  Complex value;
  Complex derivative;
};

inline Dual operator+(const Dual& a, const Dual& b) {
  return {a.value + b.value, a.derivative + b.derivative};
}

inline Dual operator-(const Dual& a, const Dual& b) {
  return {a.value - b.value, a.derivative - b.derivative};
}

inline Dual operator*(const Dual& a, const Dual& b) {
  return {times(a.value, b.value), times(a.value, b.derivative) + times(a.derivative, b.value)};
}

inline Dual operator*(Complex a, const Dual& b) {
  return {times(a, b.value), times(a, b.derivative)};
}

inline Dual operator*(double a, const Dual& b) { return {a * b.value, a * b.derivative}; }

}  // namespace creepwave
