#pragma once

#include "antennas/board/simplifying/sight.hpp"
#include "antennas/board/simplifying/sorted_copper.hpp"

namespace creepwave::board {

/// The layers that are mostly ground, and what they cover together.
struct Planes {
  /// From the back. There may be none.
  std::vector<std::size_t> layers;
  /// With the pads and zones of other nets, whose clearances let little through.
  Region cover;
  /// That with its slits closed.
  Region hull;
  /// For each of `layers`: the wide areas of the cover in which it has no copper.
  std::vector<std::vector<Region>> windows;

  explicit Planes(const SortedCopper& copper);
};

/// The planes as one outline, and the copper that stands apart from it.
struct GroundPlate {
  Region outline;
  /// By layer: all that keeps its own shape. That is the fed copper, and what it sees.
  std::vector<Region> antenna;
  /// Of all of that, with the ports and loads.
  Region antenna_shadow;
  std::size_t closed_openings = 0;

  GroundPlate(const Artwork& artwork, const SortedCopper& copper, const Planes& planes,
              std::span<const Gap> gaps, Roughness roughness);
};

/// With a little room round those that are upright.
Region strips_of(std::span<const Gap> gaps);

}  // namespace creepwave::board
