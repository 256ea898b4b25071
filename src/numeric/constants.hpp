#pragma once

#include <numbers>

#include "creepwave/types.hpp"

namespace creepwave {

using std::numbers::pi;

inline constexpr double vacuum_impedance = vacuum_permeability * speed_of_light;

/// The relative error of one operation on doubles.
inline constexpr double roundoff = 0x1p-53;

}  // namespace creepwave
