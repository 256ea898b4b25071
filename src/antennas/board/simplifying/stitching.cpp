#include "antennas/board/simplifying/stitching.hpp"

#include "antennas/board/simplifying/fewer_corners.hpp"
#include "numeric/constants.hpp"

namespace creepwave::board {
namespace {

constexpr double rough_arcs = 0.04;

/// The direction in which a step leads farthest from the sides. That from the nearest of them would
/// follow every bump.
Point2 way_inward(std::span<const Segment> sides, Point2 from, double step) {
  constexpr int directions = 48;
  Point2 best;
  double most = -1;
  for (int k = 0; k < directions; ++k) {
    const Point2 way{std::cos(2 * pi * k / directions), std::sin(2 * pi * k / directions)};
    const Segment path{from, from + step * way};
    const double own = length_of(nearest_on(sides, path.to) - path.to);
    if (own > most &&
        std::ranges::none_of(sides, [&](const Segment& side) { return side.crosses(path); })) {
      most = own;
      best = way;
    }
  }
  return best;
}

Region discs_round(std::span<const Artwork::Barrel> vias, double radius) {
  Region discs;
  for (const Artwork::Barrel& via : vias) {
    append(discs, stroke_of({via.at}, 2 * radius + via.diameter, rough_arcs / 4));
  }
  return discs;
}

}  // namespace

/// By Poisson's sum, a row of thin posts of radius a, s apart, acts as a wall at
/// s / (2 pi) ln(s / (2 pi a)) behind their centres. Right-angled wedges from their fronts put it
/// within 0.1 s of that, for s from 4 a to 40 a.
Region reach_from(const Region& opening, double depth, std::span<const Artwork::Barrel> vias,
                  Roughness roughness) {
  if (opening.empty()) {
    return {};
  }
  const double spread = roughness.is_copy ? 1.5 : 1;
  depth *= roughness.is_copy ? 0.7 : 1;
  const Region within = grown(opening, depth);
  const std::vector<Segment> sides = sides_of(opening);
  Region shadows;
  for (const Artwork::Barrel& via : vias) {
    if (holds(within, via.at) && !holds(opening, via.at)) {
      const Point2 away = way_inward(sides, via.at, depth);
      const Point2 tip = via.at - (via.diameter / 2) * away;
      const double length = 1.3 * depth - length_of(nearest_on(sides, tip) - tip);
      const Point2 base = tip + std::max(length, 0.3 * depth) * away;
      const Point2 half = (std::max(length, 0.3 * depth) * spread) * Point2{-away.y, away.x};
      shadows.push_back({tip, base - half, base + half});
    }
  }
  const Region least = grown(opening, 0.1 * millimetre);
  Region reach;
  for (const Region& island : islands_of(united(without(within, shadows), least))) {
    if (overlaps(island, opening)) {
      reach.push_back(island.front());
    }
  }
  const double tolerance = std::min(0.4 * depth, millimetre);
  return with_fewer_corners(overlap(reach, within),
                            {[tolerance](Point2 /*point*/) { return tolerance; }, {}, sides});
}

Region sparse_ground_round(Point2 port, std::span<const Artwork::Barrel> vias,
                           Roughness roughness) {
  std::vector<double> distances(2, HUGE_VAL);
  for (const Artwork::Barrel& via : vias) {
    distances.push_back(length_of(via.at - port));
  }
  std::ranges::sort(distances);
  const double reach =
      std::min(3.2 * distances[1], 12 * millimetre) / std::pow(roughness.scale, 0.6);
  return distances[1] < 2 * millimetre ? Region() : Bounds{port, port}.grown(reach).region();
}

Region cavities_in(const Region& plate, const Region& openings,
                   std::span<const Artwork::Barrel> vias, double radius) {
  const Region inside = without(grown(plate, 0.3 * millimetre), openings);
  Region found;
  for (const Region& centres : islands_of(without(plate, discs_round(vias, radius)))) {
    const Region cavity = rounded_out(centres, 0.98 * radius, rough_arcs / 4);
    if (sticks_out(cavity, inside)) {
      append(found, cavity);
    }
  }
  return united(found);
}

Region outside_fence(const Region& plate, std::span<const Artwork::Barrel> vias, double radius) {
  const Region centres = without(without(grown(plate, radius), plate), discs_round(vias, radius));
  return overlap(plate, rounded_out(centres, 0.98 * radius, rough_arcs / 4));
}

}  // namespace creepwave::board
