#pragma once

#include <span>
#include <string>
#include <vector>

#include "antennas/wire/geometry/structure.hpp"

namespace creepwave::wires {

/// Throws if the model of thin wires cannot describe the structure, wherever it is placed. Returns
/// warnings. `labels` name its wires in messages.
std::vector<std::string> check_structure(const WireStructure& structure,
                                         std::span<const std::string> labels);

/// "56 mm", for messages.
std::string format_length(double length);

}  // namespace creepwave::wires
