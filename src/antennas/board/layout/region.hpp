#pragma once

// Parts of the plane, and their algebra. Corners are rounded to 1 nm, as KiCad's are.

#include <span>

#include "antennas/board/layout/plane.hpp"

namespace creepwave::board {

/// Outlines run anticlockwise and holes clockwise. Parts may overlap until they are `united`.
using Region = std::vector<Ring>;

/// With its sides along the axes.
struct Bounds {
  Point2 low{HUGE_VAL, HUGE_VAL};
  Point2 high{-HUGE_VAL, -HUGE_VAL};

  void take(Point2 point) {
    low = {std::min(low.x, point.x), std::min(low.y, point.y)};
    high = {std::max(high.x, point.x), std::max(high.y, point.y)};
  }
  [[nodiscard]] double diagonal() const { return length_of(high - low); }
  [[nodiscard]] Bounds grown(double by) const {
    return {low - Point2{by, by}, high + Point2{by, by}};
  }
  [[nodiscard]] bool meets(const Bounds& other) const {
    return low.x <= other.high.x && other.low.x <= high.x && low.y <= other.high.y &&
           other.low.y <= high.y;
  }
  [[nodiscard]] Region region() const { return {{low, {high.x, low.y}, high, {low.x, high.y}}}; }
};

Bounds bounds_of(const Region& region);
double area_of(const Region& region);
std::vector<Segment> sides_of(const Region& region);
bool holds(const Region& region, Point2 point);
/// On the sides, which must be some.
Point2 nearest_on(std::span<const Segment> sides, Point2 point);

inline void append(Region& region, const Region& more) {
  region.insert(region.end(), more.begin(), more.end());
}

/// What rings of either sense enclose an odd number of times.
Region enclosed_by(const std::vector<Ring>& rings);
Region united(const Region& first, const Region& second = {});
Region overlap(const Region& first, const Region& second);
Region without(const Region& first, const Region& second);
/// Whether they overlap by more than rounding.
bool overlaps(const Region& first, const Region& second);
/// Whether the first has more than rounding outside the second.
bool sticks_out(const Region& first, const Region& second);
inline bool are_alike(const Region& one, const Region& other) {
  return !sticks_out(one, other) && !sticks_out(other, one);
}
/// Each with its outline first, and then its holes.
std::vector<Region> islands_of(const Region& region);

/// Shrunk if `by` is negative. Corners stay sharp.
Region grown(const Region& region, double by);
/// The same with round corners, whose chords lie within that share of the radius.
Region rounded_out(const Region& region, double by, double share = 3e-3);
/// What a round pen covers along an open line.
Region stroke_of(const std::vector<Point2>& line, double width, double share = 3e-3);

/// Without its slits, or its strips, that are narrower than `width`.
inline Region closed(const Region& region, double width) {
  return united(grown(grown(region, width / 2), -width / 2), region);
}
inline Region opened(const Region& region, double width) {
  return overlap(grown(grown(region, -width / 2), width / 2), region);
}

/// Without the corners, islands and holes that are smaller than `size`.
Region cleaned(const Region& region, double size);

}  // namespace creepwave::board
