#pragma once

#include "antennas/board/simplifying/simplified.hpp"
#include "formats/nec/settings.hpp"

namespace creepwave::kicad {

/// From the text of a .kicad_pcb file, with `feed`, `part`, `ground`, `substrate-eps` and
/// `substrate-tand`. `tilt` and `turn` may be among those.
board::Simplified import_board(std::string_view text, std::span<const wires::Setting> settings);

}  // namespace creepwave::kicad
