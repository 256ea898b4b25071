#pragma once

#include <vector>

#include "support/arb_float.hpp"

namespace creepwave::testing {

/// J and (pi / 2i) H with their slopes z f', so that j h_slope - j_slope h = 1.
struct Radial {
  Float j;
  Float j_slope;
  Float h;
  Float h_slope;
};

/// For the orders from 0 to below `orders`, at z in the first quadrant.
std::vector<Radial> radial_functions(const Float& z, std::size_t orders);

}  // namespace creepwave::testing
