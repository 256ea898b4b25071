#pragma once

#include <span>
#include <string>
#include <vector>

#include "antennas/wire/geometry/structure.hpp"

namespace creepwave::wires {

/// Throws if wires touch, cross or overlap other than beside a joint. Warns of the closest two, if
/// they are nearer than four times the sum of their radii.
std::vector<std::string> check_contacts(const WireStructure& structure,
                                        std::span<const std::string> labels);

}  // namespace creepwave::wires
