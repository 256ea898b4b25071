#pragma once

#include <limits>

namespace creepwave {

/// A point this near to an interface, as a share of the outer radius, is on it. Inner radii are
/// differences from the outer one, so they carry its rounding.
inline constexpr double interface_rounding = 4 * std::numeric_limits<double>::epsilon();

}  // namespace creepwave
