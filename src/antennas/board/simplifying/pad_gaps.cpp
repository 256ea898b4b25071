#include "antennas/board/simplifying/pad_gaps.hpp"

#include <fmt/format.h>

#include <optional>

#include "text/words.hpp"

namespace creepwave::board {
namespace {

using Extent = std::array<double, 2>;

constexpr double least_gap = 0.03 * millimetre;
constexpr double longest_gap = 15 * millimetre;
/// From a pad's edge, across the copper round it.
constexpr double farthest_port = 1.5 * millimetre;
/// Copper that only abuts a strip's side is not in it.
constexpr double side_margin = 0.002 * millimetre;

/// A straight band from an origin.
struct Lane {
  Point2 origin;
  Point2 direction;
  double width;

  [[nodiscard]] Point2 at(double along) const { return origin + along * direction; }
  [[nodiscard]] Region part(double from, double to, double wider = 0) const {
    const Point2 half = (width / 2 + wider) * left_of(direction);
    return {{at(from) - half, at(to) - half, at(to) + half, at(from) + half}};
  }
  [[nodiscard]] Extent extent_of(const Ring& ring) const {
    Extent found{HUGE_VAL, -HUGE_VAL};
    for (const Point2 point : ring) {
      const double along = dot(point - origin, direction);
      found = {std::min(found[0], along), std::max(found[1], along)};
    }
    return found;
  }
  /// From the end of the copper at the origin to the start of the next.
  [[nodiscard]] std::optional<Extent> first_gap_in(const Region& copper) const {
    std::vector<Extent> extents;
    for (const Ring& ring : overlap(copper, part(0, longest_gap, -side_margin))) {
      extents.push_back(extent_of(ring));
    }
    std::ranges::sort(extents);
    double end = 0;
    for (const auto& [low, high] : extents) {
      if (low > end + least_gap) {
        return end > 0 ? std::optional(Extent{end, low}) : std::nullopt;
      }
      end = std::max(end, high);
    }
    return std::nullopt;
  }
};

Extent extent_across(const Ring& ring, Point2 origin, Point2 direction) {
  return Lane{origin, left_of(direction), 0}.extent_of(ring);
}

std::vector<Point2> axes_of(const Artwork::Pad& pad) {
  return {pad.axis, left_of(pad.axis), -1 * pad.axis, -1 * left_of(pad.axis)};
}

struct Crossing {
  Lane lane;
  Extent extent;
  std::size_t layer;
  const Artwork::Pad* pad;
  /// That of the ground, for one that is upright.
  std::size_t far_layer = layer;
  /// The least wins.
  double cost = extent[1] - extent[0];
  /// Whether it is narrower than the pad, or beside it.
  bool is_makeshift = false;

  [[nodiscard]] Gap gap(const Artwork& artwork) const {
    return {at_height(lane.at(extent[0]), artwork.layers[layer].z),
            at_height(lane.at(extent[1]), artwork.layers[far_layer].z), lane.width};
  }
};

class GroundSearch {
 public:
  GroundSearch(const Artwork& artwork, const Artwork::Pad& pad) : artwork_(artwork), pad_(pad) {
    const Bounds near = Bounds{pad.centre, pad.centre}.grown(longest_gap);
    const std::size_t ground = artwork.ground;
    for (std::size_t layer = 0; layer < artwork.layers.size(); ++layer) {
      const auto is_near = [&](const Artwork::Piece& own) {
        return near.meets(bounds_of(own.shape));
      };
      copper_.push_back(overlap(artwork.copper_on(layer, is_near), near.region()));
      grounds_.push_back(overlap(
          artwork.copper_on(
              layer, [&](const Artwork::Piece& own) { return own.net == ground && is_near(own); }),
          near.region()));
    }
  }

  void add_to(std::vector<Crossing>& crossings) const {
    for (std::size_t layer = 0; layer < copper_.size(); ++layer) {
      if (!pad_.shapes[layer].empty()) {
        add_flat(layer, crossings);
        add_upright(layer, crossings);
      }
    }
  }

 private:
  /// Where a track leaves the pad toward the ground, the strip must be narrower or stand aside.
  void add_flat(std::size_t layer, std::vector<Crossing>& crossings) const {
    if (grounds_[layer].empty()) {
      return;
    }
    std::vector<Point2> directions = axes_of(pad_);
    const Point2 way = nearest_on(sides_of(grounds_[layer]), pad_.centre) - pad_.centre;
    if (length_of(way) > 0) {
      directions.push_back((1 / length_of(way)) * way);
    }
    for (std::size_t k = 0; k < directions.size(); ++k) {
      const auto [right, left] = extent_across(pad_.shapes[layer][0], pad_.centre, directions[k]);
      const double width = left - right;
      const double edge = Lane{pad_.centre, directions[k], 0}.extent_of(pad_.shapes[layer][0])[1];
      for (const auto& [share, aside] :
           std::array<Extent, 7>{{{1, 0}, {1, 1}, {1, -1}, {1, 2}, {1, -2}, {0.6, 0}, {0.3, 0}}}) {
        const Lane lane{pad_.centre + (aside * width) * left_of(directions[k]), directions[k],
                        share * width};
        const std::optional<Extent> gap = lane.first_gap_in(copper_[layer]);
        const std::optional<Extent> middle =
            Lane{lane.origin, lane.direction, 4 * side_margin}.first_gap_in(copper_[layer]);
        // Squaring off a curved gap must not close it.
        if (gap && middle && (*gap)[0] < edge + farthest_port &&
            (*gap)[1] - (*gap)[0] > 0.6 * ((*middle)[1] - (*middle)[0]) &&
            is_on_pads_copper(layer, lane.origin) &&
            overlaps(grounds_[layer], lane.part((*gap)[1], (*gap)[1] + least_gap))) {
          Crossing& own = crossings.emplace_back(Crossing{lane, *gap, layer, &pad_});
          const double beyond = std::max(0.0, (*gap)[0] - edge);
          own.is_makeshift = share < 1 || aside != 0 || beyond > farthest_port / 2;
          own.cost = ((*middle)[1] - (*middle)[0]) * (k < 4 ? 1 : 1.5) +
                     (own.is_makeshift ? millimetre : 0) + beyond +
                     width * (2 * std::abs(aside) + 1 - share);
        }
      }
    }
  }

  [[nodiscard]] bool is_on_pads_copper(std::size_t layer, Point2 point) const {
    const auto is_own = [&](double share) {
      const Point2 own = Segment{pad_.centre, point}.at(share);
      return holds(copper_[layer], own) && !holds(grounds_[layer], own);
    };
    return std::ranges::all_of(std::array{0.4, 0.6, 0.8, 1.0}, is_own);
  }

  void add_upright(std::size_t layer, std::vector<Crossing>& crossings) const {
    Lane lane{pad_.centre, {0, 1}, 0};
    const Bounds chord =
        bounds_of(overlap(pad_.shapes[layer], lane.part(-side_margin, side_margin, longest_gap)));
    lane.width = chord.high.x - chord.low.x;
    // It lies along x, however the pad is turned, so the narrower side counts.
    for (const Point2 axis : axes_of(pad_)) {
      const auto [right, left] = extent_across(pad_.shapes[layer][0], pad_.centre, axis);
      lane.width = std::min(lane.width, left - right);
    }
    const Region foot = lane.part(-least_gap, least_gap);
    for (const int step : {-1, 1}) {
      for (std::size_t far = layer + step; far < copper_.size() && lane.width > least_gap;
           far += step) {
        if (!sticks_out(foot, grounds_[far])) {
          crossings.push_back({lane,
                               {0, 0},
                               layer,
                               &pad_,
                               far,
                               std::abs(artwork_.layers[far].z - artwork_.layers[layer].z)});
        }
        if (overlaps(copper_[far], foot)) {
          break;
        }
      }
    }
  }

  const Artwork& artwork_;
  const Artwork::Pad& pad_;
  std::vector<Region> copper_;
  std::vector<Region> grounds_;
};

void add_crossings(const Artwork::Pad& from, const Artwork::Pad& to, std::size_t layer,
                   std::vector<Crossing>& crossings) {
  const Point2 way = to.centre - from.centre;
  std::vector<Point2> directions = axes_of(from);
  directions.push_back((1 / (length_of(way) + 1e-300)) * way);
  for (std::size_t k = 0; k < directions.size() && length_of(way) > 0; ++k) {
    const Extent first = extent_across(from.shapes[layer][0], from.centre, directions[k]);
    const Extent second = extent_across(to.shapes[layer][0], from.centre, directions[k]);
    const double right = std::max(first[0], second[0]);
    const double left = std::min(first[1], second[1]);
    const Lane lane{from.centre + ((left + right) / 2) * left_of(directions[k]), directions[k],
                    left - right};
    const Extent gap{lane.extent_of(from.shapes[layer][0])[1],
                     lane.extent_of(to.shapes[layer][0])[0]};
    if (lane.width > 0.7 * std::min(first[1] - first[0], second[1] - second[0]) &&
        gap[1] - gap[0] > least_gap) {
      crossings.push_back({lane, gap, layer, &from});
      crossings.back().cost *= k < 4 ? 1 : 1.5;
    }
  }
}

const Crossing& shortest_of(const std::vector<Crossing>& crossings) {
  return *std::ranges::min_element(crossings, {}, &Crossing::cost);
}

/// A part stands above what runs between its pads, but the model's strip lies in the layer.
void clear_the_way(Artwork& artwork, const Crossing& crossing, const std::string& name,
                   std::vector<std::string>& warnings) {
  const auto [from, to] = crossing.extent;
  const Region strip = crossing.lane.part(from, to, least_gap);
  const Bounds near = bounds_of(strip);
  const auto is_near = [&](const Artwork::Piece& own) { return near.meets(bounds_of(own.shape)); };
  bool is_crossed = false;
  for (const Ring& ring : overlap(artwork.copper_on(crossing.layer, is_near), strip)) {
    const auto [low, high] = crossing.lane.extent_of(ring);
    if (low < from + side_margin && high > to - side_margin) {
      throw InputError(name + " are shorted: copper joins them across their gap");
    }
    if (high - low > 2 * millimetre) {
      throw InputError(name + " have more copper between them than fits under a part");
    }
    is_crossed = is_crossed || (low > from + side_margin && high < to - side_margin);
  }
  for (Artwork::Piece& piece : artwork.pieces) {
    if (piece.layer == crossing.layer && is_near(piece) && overlaps(piece.shape, strip)) {
      piece.shape = without(piece.shape, strip);
    }
  }
  if (is_crossed) {
    warnings.push_back(fmt::format(
        "copper runs between {}, and is cut there; if it carries the antenna's current, the result "
        "is wrong",
        name));
  }
}

}  // namespace

Gap gap_to_ground(Artwork& artwork, const Pads& pads, std::vector<std::string>& warnings) {
  const std::string name = text::printable(artwork.name_of(*pads.front()));
  std::vector<Crossing> crossings;
  for (const Artwork::Pad* pad : pads) {
    GroundSearch(artwork, *pad).add_to(crossings);
  }
  if (crossings.empty()) {
    throw InputError(fmt::format(
        "no clear way leads from {} to the ground, {}, within {:g} mm; feed it between two pads",
        name, text::quote(artwork.nets[artwork.ground]), longest_gap / millimetre));
  }
  const Crossing& best = shortest_of(crossings);
  const auto [from, to] = best.extent;
  if (best.far_layer == best.layer) {
    const double depth = std::min(best.lane.width / 2, 0.2 * millimetre);
    artwork.pieces.push_back({best.lane.part(0, from), best.layer, best.pad->net});
    artwork.pieces.push_back({best.lane.part(to, to + depth), best.layer, artwork.ground});
    if (to - from > 3 * millimetre) {
      warnings.push_back(
          fmt::format("the port is a strip {:.2g} mm long, from {} to the ground, {}; if that is "
                      "not meant, name another pad or ground=",
                      (to - from) / millimetre, name, text::quote(artwork.nets[artwork.ground])));
    }
    if (best.is_makeshift) {
      warnings.push_back(fmt::format(
          "no strip as wide as {} leads from it to the ground, so the port is {:.2g} mm wide, and "
          "{:.2g} mm from its centre",
          name, best.lane.width / millimetre,
          length_of(best.lane.at(from) - best.pad->centre) / millimetre));
    }
  }
  return best.gap(artwork);
}

Gap gap_between(Artwork& artwork, const Pads& from, const Pads& to,
                std::vector<std::string>& warnings) {
  const std::string name = text::printable(
      fmt::format("{} and {}", artwork.name_of(*from.front()), artwork.name_of(*to.front())));
  std::vector<Crossing> crossings;
  const Artwork::Pad* far = nullptr;
  for (std::size_t k = 0; k < from.size() * to.size(); ++k) {
    const Artwork::Pad& first = *from[k / to.size()];
    const Artwork::Pad& second = *to[k % to.size()];
    for (std::size_t layer = artwork.layers.size(); layer-- > 0;) {
      if (!first.shapes[layer].empty() && !second.shapes[layer].empty()) {
        const std::size_t known = crossings.size();
        add_crossings(first, second, layer, crossings);
        if (crossings.size() > known && &shortest_of(crossings) >= &crossings[known]) {
          far = &second;
        }
      }
    }
  }
  if (far == nullptr || shortest_of(crossings).cost > longest_gap) {
    throw InputError(
        fmt::format("{} must face one another on one layer, from {:g} to {:g} mm apart", name,
                    least_gap / millimetre, longest_gap / millimetre));
  }
  const Crossing& best = shortest_of(crossings);
  clear_the_way(artwork, best, name, warnings);
  const double end = dot(far->centre - best.lane.origin, best.lane.direction);
  artwork.pieces.push_back({best.lane.part(0, best.extent[0]), best.layer, best.pad->net});
  artwork.pieces.push_back({best.lane.part(best.extent[1], end), best.layer, far->net});
  return best.gap(artwork);
}

}  // namespace creepwave::board
