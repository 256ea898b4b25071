#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "antennas/wire/geometry/structure.hpp"
#include "formats/nec/layout.hpp"

namespace creepwave::wires {

struct Segment {
  std::int64_t tag = 0;
  WireSpan span;
  /// On a wire that is given twice: the segment that its middle lies on, whose span it has.
  std::optional<std::size_t> repeats = {};
  /// That one has other ends, or runs the other way.
  bool differs = false;
};

/// A deck's wires, cut at their joints, along the local rho, phi and z.
struct Joined {
  std::vector<Wire> wires;
  std::size_t joints = 0;
  /// For each wire.
  std::vector<std::string> labels;
  /// In NEC's order.
  std::vector<Segment> segments;
  /// How many ends of segments were merged into others.
  std::size_t merged = 0;
  std::vector<std::string> warnings;
};

/// Joins the ends of segments that meet within `joining_distance` or `near_miss_distance`, and
/// takes a wire that is given twice once.
Joined join(std::span<const Strand> strands);

/// NEC-2's: a thousandth of a segment, for the sum of the distances along x, y and z.
double joining_distance(const Strand& strand);

}  // namespace creepwave::wires
