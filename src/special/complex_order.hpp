#pragma once

#include "numeric/dual.hpp"

namespace creepwave {

/// A solution f of Bessel's equation and its slope z f'(z), with their derivatives in the order.
/// All are to be multiplied by exp(log_scale).
struct BesselFunction {
  Dual value;
  Dual slope;
  double log_scale = 0;
};

inline BesselFunction operator*(Complex factor, const BesselFunction& f) {
  return {factor * f.value, factor * f.slope, f.log_scale};
}

inline BesselFunction operator*(double factor, const BesselFunction& f) {
  return {factor * f.value, factor * f.slope, f.log_scale};
}

BesselFunction operator+(const BesselFunction& f, const BesselFunction& g);
/// Brings value and slope to about 1.
BesselFunction rescaled(const BesselFunction& f);

struct BesselFunctions {
  BesselFunction bessel;
  BesselFunction hankel1;
  BesselFunction hankel2;
};

/// Rough values are good to about 1e-5, which is enough to follow a phase, and are much faster.
enum class Accuracy { full, rough };

/// For nu and z in the first quadrant, z not 0; nu may be outside it by up to 0.3.
BesselFunctions bessel_functions(Complex nu, Complex z, Accuracy accuracy = Accuracy::full);

/// The same for nu and z anywhere in the right half-plane.
BesselFunctions right_half_functions(Complex nu, Complex z);

/// The full error relative to their envelopes, in units of the roundoff.
double function_roundings(Complex nu, Complex z);

}  // namespace creepwave
