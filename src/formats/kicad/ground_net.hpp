#pragma once

#include "antennas/board/simplifying/artwork.hpp"

namespace creepwave::kicad {

/// That `named`, or else the net with the most copper. A wide antenna may have more than its
/// ground, so the net of the feed is passed over unless it has a ground's name.
void choose_ground(board::Artwork& artwork, std::string_view named, std::size_t feed_net,
                   std::vector<std::string>& warnings);

}  // namespace creepwave::kicad
