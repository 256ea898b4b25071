#pragma once

#include <span>
#include <string_view>

#include "antennas/wire/geometry/structure.hpp"
#include "formats/nec/settings.hpp"

namespace creepwave::wires {

/// From a NEC-2 deck, as `text::decode` gives it. The name and the state are left empty. Of the
/// settings, only those for symbols are applied.
WireStructure read_deck(std::string_view deck, std::span<const Setting> settings = {});

}  // namespace creepwave::wires
