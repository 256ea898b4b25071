#pragma once

#include "special/complex_order.hpp"

namespace creepwave {

/// How far apart the saddles are: term k of the expansions is about (k - 1)! / (6 F^k) for this F.
/// `square` is |nu^2 - z^2|.
inline double debye_separation(double square, double order_squared) {
  return square * std::sqrt(square) / (0.6 * square + 1.6 * order_squared + 1e-300);
}

/// Whether Debye's expansions reach the accuracy: away from the turning points z = +-nu,
/// and not with nu and z both small.
bool debye_holds(Complex nu, Complex z, Accuracy accuracy);

/// Where debye_holds, for nu and z in the right half-plane.
BesselFunctions debye_functions(Complex nu, Complex z, Accuracy accuracy);

}  // namespace creepwave
