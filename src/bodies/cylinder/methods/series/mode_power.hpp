#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "bodies/cylinder/sources/problem.hpp"

namespace creepwave {

/// Partial sums over the modes of the power that one region takes, in units of what the outgoing
/// wave H0(k0 rho) carries.
struct PowerSeries {
  /// Over the first eighth of the orders, the second eighth, the second quarter and the last half.
  std::array<double, 4> parts{};
  double rounding = 0;
};

/// One for each region, in double-double. Region 0 takes what is radiated, or for a plane wave
/// scattered. `orders` is a multiple of 8. A region with complex p that touches a line source has
/// no finite sum.
std::vector<PowerSeries> sum_mode_power(const Problem& problem, std::size_t orders);

}  // namespace creepwave
