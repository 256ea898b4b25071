#include "antennas/board/layout/layout_rules.hpp"

#include <fmt/format.h>

#include <utility>

namespace creepwave::board {
namespace {

void join_heights(Layout& layout, double resolution) {
  std::vector<double> known;
  const auto join = [&](double& z) {
    const auto same =
        std::ranges::find_if(known, [&](double own) { return std::abs(own - z) < resolution; });
    z = same == known.end() ? known.emplace_back(z) : *same;
  };
  for (std::vector<Prism>* prisms : {&layout.dielectrics, &layout.metals}) {
    for (Prism& prism : *prisms) {
      std::ranges::sort(prism.z);
      std::ranges::for_each(prism.z, join);
    }
  }
  for (Gap& gap : layout.gaps) {
    join(gap.from.z);
    join(gap.to.z);
  }
}

void tidy_ring(Ring& ring, std::size_t line, double resolution) {
  const auto is_same = [&](Point2 a, Point2 b) { return length_of(a - b) < resolution; };
  ring.erase(std::unique(ring.begin(), ring.end(), is_same), ring.end());
  while (ring.size() > 1 && is_same(ring.front(), ring.back())) {
    ring.pop_back();
  }
  double perimeter = 0;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Segment side = side_of(ring, i);
    perimeter += length_of(side.step());
    for (std::size_t j = 0; j + 1 < i; ++j) {
      const Segment other = side_of(ring, j);
      if (side.crosses(other) &&
          std::min({side.distance_to(other.from), side.distance_to(other.to),
                    other.distance_to(side.from), other.distance_to(side.to)}) > resolution) {
        throw InputError(fmt::format(
            "line {}: the polygon crosses itself at {}; list its corners in their order round it",
            line, in_millimetres(side.meeting(other))));
      }
    }
  }
  if (!(std::abs(area_of(ring)) > 4 * resolution * perimeter)) {
    throw InputError(fmt::format(
        "line {}: the shape has no area, or is narrower than the {:.2g} mm that a board of this "
        "size resolves",
        line, 8e3 * resolution));
  }
}

void check_holes(const Prism& prism) {
  const auto box_of = [](const Ring& ring) {
    Box box;
    std::ranges::for_each(ring, [&](Point2 point) { box.take(at_height(point, 0)); });
    return box;
  };
  const Box outer = box_of(prism.polygon.rings.front());
  for (const Ring& hole : prism.polygon.rings) {
    if (const Box own = box_of(hole); own.low.x >= outer.high.x || own.high.x <= outer.low.x ||
                                      own.low.y >= outer.high.y || own.high.y <= outer.low.y) {
      throw InputError(fmt::format(
          "line {}: the hole at {} lies outside its shape; holes have the board's own x and y",
          prism.line, in_millimetres(in_plane(own.middle()))));
    }
  }
}

/// A point just inside both, if there is one.
void refuse_overlap(const Prism& first, const Prism& second, double resolution) {
  std::vector<Segment> sides;
  first.polygon.add_sides_to(sides);
  second.polygon.add_sides_to(sides);
  for (const Segment& side : sides) {
    std::vector<double> shares{0, 1};
    for (const Segment& other : sides) {
      if (side.crosses(other)) {
        shares.push_back(side.share_nearest(side.meeting(other)));
      } else if (side.distance_to(other.from) < resolution) {
        shares.push_back(side.share_nearest(other.from));
      }
    }
    std::ranges::sort(shares);
    for (std::size_t k = 2; k < 2 * shares.size(); ++k) {
      const double length = (shares[k / 2] - shares[k / 2 - 1]) * length_of(side.step());
      const Point2 probe = side.at((shares[k / 2] + shares[k / 2 - 1]) / 2) +
                           (k % 2 == 0 ? 2 : -2) * resolution * left_of(side.step());
      if (length > 4 * resolution && first.polygon.contains(probe) &&
          second.polygon.contains(probe)) {
        throw InputError(
            fmt::format("line {}: the dielectric overlaps that of line {}, near {}; let them only "
                        "touch, or cut "
                        "a hole in one",
                        second.line, first.line, in_millimetres(probe)));
      }
    }
  }
}

void check_dielectrics(const Layout& layout, double resolution) {
  for (std::size_t i = 0; i < layout.dielectrics.size(); ++i) {
    const Prism& own = layout.dielectrics[i];
    if (own.is_sheet()) {
      throw InputError(fmt::format(
          "line {}: the dielectric has no thickness; write as in z = [0, 1.6]", own.line));
    }
    for (std::size_t j = 0; j < i; ++j) {
      const Prism& other = layout.dielectrics[j];
      if (own.z[0] < other.z[1] && other.z[0] < own.z[1]) {
        refuse_overlap(other, own, resolution);
      }
    }
  }
}

using Stretch = std::array<double, 2>;

/// Along a gap in the plane, from its start: where no metal lies across any of its width.
std::vector<Stretch> open_stretches(const Layout& layout, const Gap& gap, double resolution) {
  const Segment axis{in_plane(gap.from), in_plane(gap.to)};
  const double length = length_of(axis.step());
  const double half = gap.width / 2 - 2 * resolution;
  std::vector<const Polygon*> polygons;
  std::vector<Segment> sides;
  for (const Prism& metal : layout.metals) {
    if (metal.z[0] <= gap.from.z && gap.from.z <= metal.z[1]) {
      polygons.push_back(&metal.polygon);
      metal.polygon.add_sides_to(sides);
    }
  }
  const auto along_and_across = [&](Point2 point) {
    return (1 / length) *
           Point2{dot(axis.step(), point - axis.from), cross(axis.step(), point - axis.from)};
  };
  std::vector<Stretch> edges{{length, HUGE_VAL}};
  for (const Segment& side : sides) {
    const Segment own{along_and_across(side.from), along_and_across(side.to)};
    if (std::min(own.from.y, own.to.y) < half && std::max(own.from.y, own.to.y) > -half) {
      const auto clipped = [&](Point2 end) {
        const double across = std::clamp(end.y, -half, half);
        return across == end.y ? end.x : own.at((across - own.from.y) / own.step().y).x;
      };
      std::ranges::sort(edges.emplace_back(Stretch{clipped(own.from), clipped(own.to)}));
    }
  }
  std::ranges::sort(edges);
  std::vector<Stretch> open;
  double start = 0;
  for (const auto& [low, high] : edges) {
    const double end = std::min(low, length);
    const auto covers = [&](const Polygon* own) {
      return own->contains(axis.at((start + end) / (2 * length)));
    };
    if (end > start + 8 * resolution && std::ranges::none_of(polygons, covers)) {
      open.push_back({start, end});
    }
    start = std::max(start, high);
  }
  return open;
}

/// A field impressed over metal that reaches past the strip would drive a current round itself.
void shorten_gap(Layout& layout, std::size_t index, double resolution) {
  Gap& gap = layout.gaps[index];
  const std::vector<Stretch> open = open_stretches(layout, gap, resolution);
  if (open.size() != 1) {
    throw InputError(fmt::format(
        open.empty() ? fmt::runtime("{} is shorted: metal lies on all its length; leave a gap in "
                                    "the metal for it")
                     : fmt::runtime("{} crosses other metal on its way; let it span one gap"),
        layout.name_of_gap(index)));
  }
  const double length = length_of(gap.to - gap.from);
  const auto [start, end] = open.front();
  if (end - start < length - 2 * resolution) {
    const auto part = [whole = gap, length](double from, double to) {
      Gap own = whole;
      own.from = whole.from + (from / length) * (whole.to - whole.from);
      own.to = whole.from + (to / length) * (whole.to - whole.from);
      return own;
    };
    for (const auto& [from, to] : {Stretch{0, start}, Stretch{end, length}}) {
      if (to - from > 10 * resolution) {
        layout.metals.push_back({part(from, to).strip(), {gap.from.z, gap.from.z}, 0, gap.line});
      }
    }
    gap = part(start, end);
  }
}

void check_gap(const Layout& layout, std::size_t index, double resolution) {
  const Gap& gap = layout.gaps[index];
  const double aside = length_of(in_plane(gap.to - gap.from));
  if (gap.is_upright() && aside > resolution) {
    throw InputError(layout.name_of_gap(index) +
                     " is slanted; its ends must have the same z, or the same x and y");
  }
  if (!(std::min(gap.width, length_of(gap.to - gap.from)) > 8 * resolution)) {
    throw InputError(
        fmt::format("{} has no length or no width, or less than the {:.2g} mm that a board of this "
                    "size resolves",
                    layout.name_of_gap(index), 8e3 * resolution));
  }
}

}  // namespace

Layout tidied(Layout layout) {
  for (std::size_t gap = 0; gap < layout.gaps.size(); ++gap) {
    if (layout.gaps[gap].from == layout.gaps[gap].to) {
      throw InputError(layout.name_of_gap(gap) + " has no length: its two ends are the same");
    }
  }
  const double resolution = layout.resolution();
  join_heights(layout, resolution);
  for (std::vector<Prism>* prisms : {&layout.dielectrics, &layout.metals}) {
    for (Prism& prism : *prisms) {
      for (Ring& ring : prism.polygon.rings) {
        tidy_ring(ring, prism.line, resolution);
      }
      check_holes(prism);
    }
  }
  // Where metals overlap, the first counts, and that must be the one that carries the current.
  std::ranges::stable_sort(layout.metals, std::greater(), [&](const Prism& metal) {
    const Conductor& own = layout.conductors[metal.material];
    return own.conductivity * (own.thickness > 0 ? own.thickness : 1);
  });
  check_dielectrics(layout, resolution);
  for (std::size_t gap = 0; gap < layout.gaps.size(); ++gap) {
    check_gap(layout, gap, resolution);
    if (!layout.gaps[gap].is_upright()) {
      shorten_gap(layout, gap, resolution);
    }
  }
  return layout;
}

}  // namespace creepwave::board
