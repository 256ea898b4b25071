#pragma once

// Where ports and loads lie between pads. Each function squares off the copper at its gap's ends.

#include "antennas/board/simplifying/artwork.hpp"

namespace creepwave::board {

using Pads = std::vector<const Artwork::Pad*>;

/// As wide as the pad, across the shortest gap to the ground's copper, on its layer or the next.
/// Pads that share a number stand for one.
Gap gap_to_ground(Artwork& artwork, const Pads& pads, std::vector<std::string>& warnings);

/// As wide as the narrower.
Gap gap_between(Artwork& artwork, const Pads& from, const Pads& to,
                std::vector<std::string>& warnings);

}  // namespace creepwave::board
