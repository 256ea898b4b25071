#pragma once

#include <string_view>

#include "antennas/wire/geometry/structure.hpp"

namespace creepwave::wires {

/// From a NEC-2 deck, as `text::decode` gives it. The name and the state are left empty.
WireStructure read_deck(std::string_view deck);

}  // namespace creepwave::wires
