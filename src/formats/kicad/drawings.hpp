#pragma once

// Shapes as a file has them: in m, with y downward.

#include "antennas/board/layout/layout.hpp"
#include "antennas/board/layout/region.hpp"
#include "formats/kicad/s_expression.hpp"

namespace creepwave::kicad {

using board::Point2;
using board::Region;
using board::Ring;
using Line = std::vector<Point2>;

/// The place and the turn of a footprint or a pad.
struct Frame {
  Point2 origin = {};
  double degrees = 0;

  /// From (at x y [angle]), or none.
  static Frame of(const Node& item);

  [[nodiscard]] Point2 placed(Point2 point) const;
  [[nodiscard]] Region placed(Region region) const;
};

/// From mm.
double length_at(const Node& list, std::size_t index);
double length_of(const Node& item, std::string_view name, double fallback);
Point2 point_in(const Node& list);

/// With the arcs among them.
Line points_of(const Node& item);
Ring circle_round(Point2 centre, double radius);

/// A track, or a graphic of the board, a footprint or a pad.
struct Drawing {
  Line line;
  bool is_closed = false;
  bool is_filled = false;
  double width = 0;
  /// What of it cannot be read, as in "hatched fill".
  std::string_view unread = {};

  [[nodiscard]] Region copper() const;
};

bool is_drawing(const Node& item);
Drawing drawing_of(const Node& item);

/// The closed rings that lines make, end to end. Throws InputError, with the place, if one is open.
Region outline_from(std::vector<Line> lines);

}  // namespace creepwave::kicad
