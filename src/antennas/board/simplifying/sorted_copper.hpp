#pragma once

#include <span>

#include "antennas/board/simplifying/artwork.hpp"

namespace creepwave::board {

/// A board's copper by the part that it plays. Each region is by layer.
struct SortedCopper {
  /// What is joined to a port or a load, up to the ground.
  std::vector<Region> fed;
  std::vector<Region> ground;
  /// That of other circuits, and their pads and zones alone.
  std::vector<Region> circuit;
  std::vector<Region> lands;
  /// Drawn, but in no circuit, as a parasitic element is. Each is one conductor, by layer.
  std::vector<std::vector<Region>> strays;
  /// Those of the ground.
  std::vector<Artwork::Barrel> stitches;

  SortedCopper(const Artwork& artwork, std::span<const Gap> gaps);
};

/// Just within the copper at an end of a port or a load.
struct Landing {
  Point2 at;
  std::size_t layer;
};

std::vector<Landing> landings_of(const Artwork& artwork, std::span<const Gap> gaps);

/// Of all the layers, as seen from above.
Region shadow_of(std::span<const Region> layers);

}  // namespace creepwave::board
