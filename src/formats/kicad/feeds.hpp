#pragma once

#include "antennas/board/simplifying/artwork.hpp"

namespace creepwave::kicad {

/// The ports, and then the loads.
struct Connections {
  std::vector<board::Gap> gaps;
  std::size_t ports = 0;
  std::vector<std::string> warnings;
};

/// From the values of `feed=`, `part=` and `ground=`. A refusal of a feed lists the likely ones.
Connections connect(board::Artwork& artwork, std::string_view feeds, std::string_view parts,
                    std::string_view ground = {});

}  // namespace creepwave::kicad
