#include "formats/nec/joining.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "antennas/wire/geometry/checks.hpp"
#include "antennas/wire/geometry/geometry.hpp"
#include "antennas/wire/geometry/groups.hpp"
#include "formats/nec/repeats.hpp"

namespace creepwave::wires {
namespace {

struct SegmentEnd {
  Vector3 place;
  double reach = 0;
  double near_miss = 0;
  const Strand* strand = nullptr;
};

std::vector<SegmentEnd> ends_of(std::span<const Strand> strands) {
  std::vector<SegmentEnd> ends;
  for (const Strand& strand : strands) {
    const double reach = joining_distance(strand);
    const double near_miss = near_miss_distance(strand);
    for (std::size_t i = 0; i <= strand.segments; ++i) {
      ends.push_back(
          {strand.curve.at(fraction(i, strand.segments)).place, reach, near_miss, &strand});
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

/// Calls `visit` for each pair of ends within 0.29 of a segment, and some others.
template <typename Visit>
void for_neighbours(const std::vector<SegmentEnd>& ends, Visit visit) {
  // Sorted along a slant that wires seldom lie across, an end is near those that it meets.
  const auto rank = [&](std::size_t i) { return dot(ends[i].place, {1, 0.7548777, 0.5698403}); };
  std::vector<std::size_t> order(ends.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::sort(order.begin(), order.end(),
            [&](std::size_t a, std::size_t b) { return rank(a) < rank(b); });
  for (std::size_t i = 0; i < order.size(); ++i) {
    const double last = rank(order[i]) + 400 * ends[order[i]].reach;
    for (std::size_t j = i + 1; j < order.size() && rank(order[j]) <= last; ++j) {
      visit(order[i], order[j]);
    }
  }
}

Groups meetings(const std::vector<SegmentEnd>& ends, std::vector<std::string>& warnings) {
  Groups groups(ends.size());
  for_neighbours(ends, [&](std::size_t a, std::size_t b) {
    if (meet(ends[a], ends[b])) {
      groups.unite(a, b);
    }
  });
  // The least at each joint, so that no short wire between two ends is swallowed.
  std::vector<double> allowed(ends.size(), HUGE_VAL);
  for (std::size_t i = 0; i < ends.size(); ++i) {
    double& least = allowed[groups.leader(i)];
    least = std::min(least, ends[i].near_miss);
  }
  for (std::size_t i = 0; i < ends.size(); ++i) {
    allowed[i] = allowed[groups.leader(i)];
  }
  std::size_t misses = 0;
  double widest = 0;
  std::array<std::size_t, 2> pair{};
  for_neighbours(ends, [&](std::size_t a, std::size_t b) {
    const double apart = length_of(ends[a].place - ends[b].place);
    if (apart <= std::min(allowed[a], allowed[b]) && groups.leader(a) != groups.leader(b)) {
      groups.unite(a, b);
      ++misses;
      if (apart > widest) {
        widest = apart;
        pair = {std::min(a, b), std::max(a, b)};
      }
    }
  });
  if (misses > 0) {
    warnings.push_back(fmt::format(
        "{} and {} miss each other by {}, a small part of their radius{}; they are joined here, "
        "though NEC would leave them open",
        ends[pair[0]].strand->label(), ends[pair[1]].strand->label(), format_length(widest),
        misses > 1 ? fmt::format(", as do {} more ends", misses - 1) : ""));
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

Joined join_distinct(std::span<const Strand> strands) {
  const std::vector<SegmentEnd> ends = ends_of(strands);
  Joined joined;
  Groups groups = meetings(ends, joined.warnings);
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

}  // namespace

double joining_distance(const Strand& strand) {
  return 1e-3 * length_along(strand.curve) / static_cast<double>(strand.segments);
}

Joined join(std::span<const Strand> strands) {
  const std::vector<std::optional<Original>> originals = find_repeats(strands);
  std::vector<Strand> distinct;
  for (std::size_t i = 0; i < strands.size(); ++i) {
    if (!originals[i]) {
      distinct.push_back(strands[i]);
    }
  }
  Joined joined = join_distinct(distinct);

  // EX and LD still count the segments of a wire that is left out.
  std::vector<Segment> segments;
  std::vector<std::size_t> starts;
  auto next = joined.segments.begin();
  bool has_warned = false;
  for (std::size_t i = 0; i < strands.size(); ++i) {
    const std::size_t count = strands[i].segments;
    const std::optional<Original>& original = originals[i];
    starts.push_back(segments.size());
    if (!original) {
      segments.insert(segments.end(), next, next + static_cast<std::ptrdiff_t>(count));
      next += static_cast<std::ptrdiff_t>(count);
      continue;
    }
    const Strand& first = strands[original->strand];
    for (std::size_t k = 0; k < count; ++k) {
      const std::size_t along = original->reversed ? count - 1 - k : k;
      const std::size_t twin =
          starts[original->strand] + (2 * along + 1) * first.segments / (2 * count);
      segments.push_back({strands[i].tag, segments[twin].span, twin,
                          original->reversed || count != first.segments});
    }
    if (!std::exchange(has_warned, true)) {
      const std::size_t others = strands.size() - distinct.size() - 1;
      joined.warnings.push_back(
          fmt::format("{} repeats {}, and is left out{}", strands[i].label(), first.label(),
                      others > 0 ? fmt::format(", as are {} more such wires", others) : ""));
    }
  }
  joined.segments = std::move(segments);
  return joined;
}

}  // namespace creepwave::wires
