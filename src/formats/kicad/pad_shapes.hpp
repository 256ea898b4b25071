#pragma once

#include "formats/kicad/drawings.hpp"

namespace creepwave::kicad {

/// A pad's copper on one layer, about its hole and along its own axes.
struct PadShape {
  Region anchor;
  /// What a custom pad adds to that.
  Region primitives = {};
  Point2 offset = {};
  /// As Drawing::unread.
  std::string_view unread = {};
};

/// `entry` is the pad itself, or a layer of its pad stack.
PadShape pad_shape(const Node& pad, const Node& entry);

/// The sides of the box round its hole, or 0.
Point2 drill_of(const Node& pad);

/// A circle if its sides are equal.
Region oval_of(Point2 sides);

}  // namespace creepwave::kicad
