#include "antennas/board/meshing/levels.hpp"

#include <map>
#include <set>

namespace creepwave::board {

Levels::Levels(const Stack& stack, double resolution, CellSizes sizes)
    : stack_(stack), sizes_(sizes), vertices_(resolution) {
  const std::vector<double>& heights = stack.levels();
  for (std::size_t slab = 0; slab + 1 < heights.size(); ++slab) {
    slabs_.push_back(outline_slab(slab));
  }
  for (std::size_t level = 0; level < heights.size(); ++level) {
    levels_.push_back(outline_level(level));
  }
  std::vector<std::vector<Segment>> shadows;
  for (std::size_t level = 0; level < heights.size(); ++level) {
    find_corners(level);
    shadows.push_back(shadows_on(level));
  }
  for (std::size_t level = 0; level < heights.size(); ++level) {
    levels_[level].add(shadows[level]);
  }
  const std::vector<int> shared = cuts_of_feet();
  const auto cut = [&](Arrangement& own, std::span<const double> at) {
    own.cut([&](const Edge& edge) {
      return edge.is_foot ? own.lying_on(edge, shared) : cuts_of(own.segment(edge), at);
    });
  };
  walls_ = slabs_;
  for (std::size_t level = 0; level < heights.size(); ++level) {
    cut(levels_[level], {&heights[level], 1});
    if (level < walls_.size()) {
      cut(walls_[level], {&heights[level], 2});
    }
  }
}

Arrangement Levels::outline_slab(std::size_t slab) {
  Arrangement all(vertices_);
  all.add(stack_.sides_in(slab));
  all.add(stack_.gaps_in(slab));
  std::array<std::vector<Segment>, 2> by_metal;
  for (const Edge& edge : all.edges()) {
    const auto [left, right] = all.beside(edge);
    if (const Face face = stack_.face_between(slab, left, right); face.has_charge()) {
      by_metal[face.is_metal() ? 1 : 0].push_back(all.segment(edge));
    }
  }
  Arrangement kept(vertices_);
  kept.add(by_metal[0]);
  kept.add(by_metal[1], true);
  kept.straighten();
  return kept;
}

Arrangement Levels::outline_level(std::size_t level) {
  std::array<std::vector<Segment>, 2> by_metal{stack_.sides_on(level), {}};
  for (std::size_t slab = std::max<std::size_t>(level, 1) - 1;
       slab <= level && slab < slabs_.size(); ++slab) {
    for (const Edge& edge : slabs_[slab].edges()) {
      by_metal[edge.is_foot ? 1 : 0].push_back(slabs_[slab].segment(edge));
    }
  }
  Arrangement found(vertices_);
  found.add(by_metal[0]);
  found.add(by_metal[1], true);
  found.keep_boundaries([&](Point2 left, Point2 right) {
    return stack_.face_on(level, left) != stack_.face_on(level, right);
  });
  found.straighten();
  return found;
}

void Levels::find_corners(std::size_t level) {
  const std::vector<double>& heights = stack_.levels();
  const Arrangement& own = levels_[level];
  double spacing = HUGE_VAL;
  for (std::size_t other = 0; other < heights.size(); ++other) {
    if (other != level && !levels_[other].edges().empty()) {
      spacing = std::min(spacing, 2 * std::abs(heights[other] - heights[level]));
    }
  }
  std::set<int> on_metal;
  std::map<int, int> feet;
  for (const Edge& edge : own.edges()) {
    const auto [left, right] = own.beside(edge);
    if (stack_.face_on(level, left).is_metal() || stack_.face_on(level, right).is_metal()) {
      on_metal.insert({edge.from, edge.to});
    }
    for (const int end : {edge.from, edge.to}) {
      feet[end] += edge.is_foot ? 1 : 0;
    }
  }
  for (const auto& [vertex, star] : own.stars()) {
    const Point2 place = vertices_[vertex];
    const Vector3 first = at_height(vertices_[star.front()] - place, 0);
    const Vector3 last = at_height(vertices_[star.back()] - place, 0);
    if (!on_metal.contains(vertex)) {
      continue;
    }
    // The current spreads from the end of a foot, also where that lies on a straight edge.
    if (star.size() == 2 && feet[vertex] != 1 && !is_corner(first, last)) {
      corners_.push_back(
          {at_height(place, heights[level]), 2 * std::max(length_of(first), length_of(last))});
      continue;
    }
    // A slit's width says little of how fast its charge changes along it, so the metal's counts.
    double nearest = spacing;
    for (const Edge& edge : own.edges()) {
      const Segment segment = own.segment(edge);
      const Point2 foot = segment.at(segment.share_nearest(place));
      const double distance = length_of(foot - place);
      if (edge.from != vertex && edge.to != vertex && distance < nearest) {
        // The way there may run along an edge.
        const Point2 aside = 1.5 * vertices_.resolution() * left_of(foot - place);
        const std::array faces{stack_.face_on(level, 0.5 * (place + foot) + aside),
                               stack_.face_on(level, 0.5 * (place + foot) - aside)};
        nearest =
            std::min(nearest, (faces[0].is_metal() || faces[1].is_metal() ? 1 : 4) * distance);
      }
    }
    corners_.push_back({at_height(place, heights[level]), sizes_.at_corners * nearest});
  }
}

std::vector<Segment> Levels::shadows_on(std::size_t level) const {
  const std::vector<double>& heights = stack_.levels();
  std::vector<Segment> kept = levels_[level].segments();
  const std::size_t own = kept.size();
  for (std::size_t other = 0; other < heights.size() && own > 0; ++other) {
    const double distance = std::abs(heights[other] - heights[level]);
    for (const Edge& edge : levels_[other].edges()) {
      const auto [left, right] = levels_[other].beside(edge);
      if (other == level || distance > sizes_.longest / 3 ||
          stack_.face_on(other, left).is_metal() == stack_.face_on(other, right).is_metal()) {
        continue;
      }
      const Segment segment = levels_[other].segment(edge);
      const auto needs_it = [&](double share) {
        const Point2 point = segment.at(share);
        for (std::size_t between = std::min(level, other) + 1; between < std::max(level, other);
             ++between) {
          if (stack_.face_on(between, point).is_metal()) {
            return false;
          }
        }
        return stack_.face_on(level, point).has_charge() &&
               !stack_.is_solid(other > level ? level : level - 1, point) &&
               std::ranges::none_of(kept, [&](const Segment& near) {
                 return near.distance_to(point) < 2 * distance;
               });
      };
      if (std::ranges::any_of(std::array{0.1, 0.3, 0.5, 0.7, 0.9}, needs_it)) {
        kept.push_back(segment);
      }
    }
  }
  return {kept.begin() + static_cast<std::ptrdiff_t>(own), kept.end()};
}

double Levels::size_at(Vector3 place) const {
  constexpr double growth = 1.2;
  double least = sizes_.longest;
  for (const Corner& corner : corners_) {
    least = std::min(least, corner.size + growth * length_of(corner.place - place));
  }
  return least;
}

std::vector<int> Levels::cuts_of(const Segment& segment, std::span<const double> heights) {
  constexpr double steps_a_cell = 8;
  const double length = length_of(segment.step());
  const auto step_at = [&](double share) {
    double least = HUGE_VAL;
    for (const double z : heights) {
      least = std::min(least, size_at(at_height(segment.at(share), z)));
    }
    return std::max(least, 8 * vertices_.resolution()) / (steps_a_cell * length);
  };
  std::vector<double> shares{0};
  while (shares.back() < 1) {
    shares.push_back(shares.back() + step_at(shares.back() + step_at(shares.back()) / 2));
  }
  const double last = shares[shares.size() - 2];
  const double steps = static_cast<double>(shares.size()) - 2 + (1 - last) / (shares.back() - last);
  const int cells = static_cast<int>(steps / steps_a_cell + 0.65);
  std::vector<int> cuts;
  for (int cell = 1; cell < cells; ++cell) {
    const double step = steps * cell / cells;
    const auto whole = static_cast<std::size_t>(step);
    cuts.push_back(vertices_.number_of(
        segment.at(std::lerp(shares[whole], shares[whole + 1], step - std::floor(step)))));
  }
  return cuts;
}

std::vector<int> Levels::cuts_of_feet() {
  std::set<int> cuts;
  std::vector<Segment> segments;
  for (const Arrangement& level : levels_) {
    for (const Edge& edge : level.edges()) {
      if (edge.is_foot) {
        segments.push_back(level.segment(edge));
      }
    }
  }
  Arrangement feet(vertices_);
  feet.add(segments);
  for (const Edge& edge : feet.edges()) {
    const std::vector<int> own = cuts_of(feet.segment(edge), stack_.levels());
    cuts.insert(own.begin(), own.end());
    cuts.insert({edge.from, edge.to});
  }
  return {cuts.begin(), cuts.end()};
}

}  // namespace creepwave::board
