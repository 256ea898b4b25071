#pragma once

#include "creepwave/types.hpp"

/// Bessel functions of complex order. Order and argument lie in the closed first quadrant, with
/// |z| from 0.1 to 1e4, Re nu to 1.3 |z| + 20 |z|^(1/3) + 5, and Im nu to 20 |z|^(1/3) + 10.
/// Away from zeros the relative error is at most 1e-14 max(100, |nu| + |z|).
/// Outside that domain they throw InputError.
namespace creepwave::special {

/// A function and its derivatives, each to be multiplied by exp(log_scale).
struct ScaledBessel {
  Complex value;
  Complex d_argument;
  Complex d_order;
  /// The mixed second derivative.
  Complex d_argument_d_order;
  double log_scale = 0;
};

ScaledBessel jv_scaled(Complex nu, Complex z);
ScaledBessel hankel1_scaled(Complex nu, Complex z);

/// These also throw InputError where the value is outside the range of a double.
Complex jv(Complex nu, Complex z);
Complex hankel1(Complex nu, Complex z);

}  // namespace creepwave::special
