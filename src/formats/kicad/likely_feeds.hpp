#pragma once

#include "antennas/board/simplifying/artwork.hpp"

namespace creepwave::kicad {

/// "the likely feeds are feed=AE1.1 (net RF) or ...", by the names of parts and nets, and by the
/// drawn copper that pads lead to.
std::string likely_feeds(const board::Artwork& artwork);

}  // namespace creepwave::kicad
