#pragma once

#include <span>
#include <vector>

#include "bodies/cylinder/layers/tuned_cylinder.hpp"

namespace creepwave {

/// For each beta, a number for each order whose phase is that of the body's determinant, less the
/// fast turning of its waves. `orders` is a multiple of 8.
std::vector<std::vector<Complex>> determinant_phases(const TunedCylinder& body,
                                                     std::span<const Complex> betas,
                                                     std::size_t orders);

}  // namespace creepwave
