#pragma once

#include <functional>

#include "antennas/board/layout/region.hpp"

namespace creepwave::board {

struct CornerRules {
  /// How far its boundary may move, at each point of it.
  std::function<double(Point2)> tolerance;
  /// What lies along these stays where it is.
  std::vector<Segment> pinned = {};
  /// Its boundary keeps its side of these, and half its distance. A point has no length.
  std::vector<Segment> obstacles = {};
};

/// The same shape with as few corners as the rules allow. Curves keep their area, long straight
/// sides hardly move, and no strip or slit loses over half its width in a step.
Region with_fewer_corners(const Region& region, const CornerRules& rules);

}  // namespace creepwave::board
