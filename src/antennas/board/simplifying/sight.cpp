#include "antennas/board/simplifying/sight.hpp"

#include <fmt/format.h>

#include "antennas/board/simplifying/fewer_corners.hpp"

namespace creepwave::board {

void refuse_as_too_intricate() {
  throw InputError(
      fmt::format("what its antenna sees passes the limit of {} corners; check that the feed is "
                  "the antenna's, and that the other nets lie over a filled ground",
                  most_plain_corners));
}

Sight::Sight(const Region& antenna, double board_size, Roughness roughness)
    : board_size_(board_size), scale_(roughness.scale) {
  if (sides_of(cleaned(antenna, 0.02 * millimetre)).size() > 6 * most_plain_corners) {
    refuse_as_too_intricate();
  }
  sides_ =
      sides_of(with_fewer_corners(antenna, {[](Point2 /*point*/) { return 0.05 * millimetre; }}));
}

double Sight::distance_to(const Region& region) const {
  double least = HUGE_VAL;
  const std::vector<Segment> others = sides_of(region);
  for (const Segment& other : others) {
    least = std::min(least, distance_to(other.from));
  }
  for (const Segment& side : sides_) {
    least = holds(region, side.from)
                ? 0
                : std::min(least, length_of(nearest_on(others, side.from) - side.from));
  }
  return least;
}

/// It grows fast across the first millimetre, which holds the field of a track.
double Sight::tolerance(double distance) const {
  const double own =
      0.03 * millimetre + std::min(0.15 * distance, 0.12 * millimetre + 0.025 * distance);
  return std::min(scale_ * own, 0.03 * board_size_);
}

/// A hole or a patch stores energy as the cube of its length, whatever its width.
bool Sight::sees(const Region& detail, double faintness) const {
  const double size = bounds_of(detail).diagonal() / (scale_ * faintness);
  constexpr double least = 1 * millimetre;
  return size > least && size > least + 0.3 * distance_to(detail);
}

}  // namespace creepwave::board
