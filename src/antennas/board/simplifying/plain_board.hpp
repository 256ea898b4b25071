#pragma once

#include "antennas/board/simplifying/ground_plate.hpp"

namespace creepwave::board {

/// A board as few shapes.
struct PlainBoard {
  /// By layer.
  std::vector<Region> sheets;
  /// By laminate: where it is solid metal, and the barrels that stay.
  std::vector<Region> solids;
  std::vector<Region> posts;
  Region substrate;
  /// The layer on which most of the antenna lies, and all of it from above.
  std::size_t antenna_layer = 0;
  Region antenna_shadow;
  std::size_t closed_openings = 0;
  /// Whether few vias stand round a port.
  bool is_sparse = false;
  /// Of the widest disc with no via in it that is taken for solid, and open to the field.
  double unstitched_radius = 0;
};

PlainBoard plain_board(const Artwork& artwork, const SortedCopper& copper, const Planes& planes,
                       std::span<const Gap> gaps, Roughness roughness);

/// All its copper and every barrel, with only its curves given fewer corners.
PlainBoard whole_board(const Artwork& artwork, std::span<const Gap> gaps, double tolerance);

}  // namespace creepwave::board
