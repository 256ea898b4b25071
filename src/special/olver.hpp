#pragma once

#include <optional>

#include "special/complex_order.hpp"

namespace creepwave {

/// Olver's uniform expansion about the turning point. It gives nothing for a small order, or far
/// from that point.
std::optional<BesselFunctions> olver_functions(Complex nu, Complex z, Accuracy accuracy);

}  // namespace creepwave
