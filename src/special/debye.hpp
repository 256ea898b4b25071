#pragma once

#include "special/complex_order.hpp"

namespace creepwave {

/// Whether Debye's expansions reach the accuracy: away from the turning points z = +-nu,
/// and not with nu and z both small.
bool debye_holds(Complex nu, Complex z, Accuracy accuracy);

/// Where debye_holds. With z in the fourth quadrant, only hankel2 is right.
CylinderFunctions debye_functions(Complex nu, Complex z, Accuracy accuracy);

}  // namespace creepwave
