#include "formats/nec/joining.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "antennas/wire/geometry/geometry.hpp"
#include "antennas/wire/geometry/groups.hpp"

namespace creepwave::wires {
namespace {

struct SegmentEnd {
  Vector3 place;
  double reach = 0;
};

std::vector<SegmentEnd> ends_of(std::span<const Strand> strands) {
  std::vector<SegmentEnd> ends;
  for (const Strand& strand : strands) {
    const double reach = joining_distance(strand);
    for (std::size_t i = 0; i <= strand.segments; ++i) {
      ends.push_back({strand.curve.at(fraction(i, strand.segments)).place, reach});
    }
  }
  return ends;
}

/// The longer segment sets the distance, but never so far as to swallow the shorter.
bool meet(const SegmentEnd& a, const SegmentEnd& b) {
  const Vector3 apart = a.place - b.place;
  return std::abs(apart.x) + std::abs(apart.y) + std::abs(apart.z) <=
         std::min(std::max(a.reach, b.reach), 400 * std::min(a.reach, b.reach));
}

Groups meetings(const std::vector<SegmentEnd>& ends) {
  // Sorted along a slant that wires seldom lie across, an end is near those that it meets.
  const auto rank = [&](std::size_t i) { return dot(ends[i].place, {1, 0.7548777, 0.5698403}); };
  std::vector<std::size_t> order(ends.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::sort(order.begin(), order.end(),
            [&](std::size_t a, std::size_t b) { return rank(a) < rank(b); });
  Groups groups(ends.size());
  for (std::size_t i = 0; i < order.size(); ++i) {
    const double last = rank(order[i]) + 400 * ends[order[i]].reach;
    for (std::size_t j = i + 1; j < order.size() && rank(order[j]) <= last; ++j) {
      if (meet(ends[order[i]], ends[order[j]])) {
        groups.unite(order[i], order[j]);
      }
    }
  }
  return groups;
}

Curve stretched_between(Curve curve, Vector3 first, Vector3 last) {
  const Vector3 shift = first - curve.at(0).place;
  curve.step = curve.step + (last - curve.at(1).place - shift);
  curve.start = curve.start + shift;
  return curve;
}

Vector3 to_local(Vector3 in_deck) { return {in_deck.z, in_deck.x, in_deck.y}; }

}  // namespace

double joining_distance(const Strand& strand) {
  return 1e-3 * length_along(strand.curve) / static_cast<double>(strand.segments);
}

Joined join(std::span<const Strand> strands) {
  const std::vector<SegmentEnd> ends = ends_of(strands);
  Groups groups = meetings(ends);
  Joined joined;
  std::vector<std::size_t> members(ends.size());
  for (std::size_t i = 0; i < ends.size(); ++i) {
    joined.merged += members[groups.leader(i)]++ > 0 ? 1 : 0;
  }
  std::vector<std::size_t> joint_numbers(ends.size(), ends.size());
  const auto joint_at = [&](std::size_t leader) {
    std::size_t& number = joint_numbers[leader];
    number = number == ends.size() ? joined.joints++ : number;
    return number;
  };

  std::size_t offset = 0;
  for (const Strand& strand : strands) {
    std::size_t from = 0;
    for (std::size_t to = 1; to <= strand.segments; ++to) {
      const std::size_t first = groups.leader(offset + from);
      const std::size_t last = groups.leader(offset + to);
      if (to < strand.segments && members[last] == 1) {
        continue;
      }
      if (joined.wires.size() == most_wires) {
        throw InputError(fmt::format(
            "cut at its joints, the structure passes the limit of {} wires", most_wires));
      }
      for (std::size_t i = 0; i < to - from; ++i) {
        joined.segments.push_back(
            {strand.tag,
             {joined.wires.size(), fraction(i, to - from), fraction(i + 1, to - from)}});
      }
      const Curve part =
          part_of(strand.curve, fraction(from, strand.segments), fraction(to, strand.segments));
      const Curve curve =
          mapped(stretched_between(part, ends[first].place, ends[last].place), to_local);
      joined.wires.push_back(
          {curve, strand.radius, {joint_at(first), joint_at(last)}, length_along(curve)});
      joined.labels.push_back(strand.label());
      from = to;
    }
    offset += strand.segments + 1;
  }
  return joined;
}

}  // namespace creepwave::wires
