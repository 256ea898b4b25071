#include "antennas/board/simplifying/plain_board.hpp"

#include "antennas/board/simplifying/fewer_corners.hpp"
#include "antennas/board/simplifying/stitching.hpp"

namespace creepwave::board {
namespace {

/// Between planes that are closer, too little field enters from an edge to count.
constexpr double thin_laminate = 0.3 * millimetre;
constexpr double sliver = 0.004 * millimetre;

/// The ends of the ports and loads stay, and no copper moves into them or off a barrel.
CornerRules rules_on(const Artwork& artwork, std::size_t layer, std::span<const Gap> gaps,
                     std::function<double(Point2)> tolerance) {
  CornerRules rules{std::move(tolerance)};
  const double z = artwork.layers[layer].z;
  for (const Gap& gap : gaps) {
    if (gap.is_upright() && std::min(gap.from.z, gap.to.z) <= z &&
        z <= std::max(gap.from.z, gap.to.z)) {
      rules.obstacles.push_back({gap.foot().at(0.02), gap.foot().at(0.98)});
      for (const Point2 end : {gap.foot().from, gap.foot().to}) {
        const Point2 half{0, 0.015 * millimetre};
        rules.pinned.push_back({end - half, end + half});
      }
    } else if (gap.from.z == z) {
      const Region strip = gap.strip().rings;
      rules.pinned.insert(rules.pinned.end(), {side_of(strip[0], 1), side_of(strip[0], 3)});
      std::ranges::copy(sides_of(grown(strip, -sliver)), std::back_inserter(rules.obstacles));
    }
  }
  return rules;
}

Region post_of(const Artwork::Barrel& barrel) { return {via_as_ring(barrel.at, barrel.diameter)}; }

class PlainBuilder {
 public:
  PlainBuilder(const Artwork& artwork, const SortedCopper& copper, const Planes& planes,
               std::span<const Gap> gaps, Roughness roughness)
      : artwork_(artwork),
        copper_(copper),
        planes_(planes),
        gaps_(gaps),
        roughness_(roughness),
        plate_(artwork, copper, planes, gaps, roughness),
        sight_(plate_.antenna_shadow, bounds_of(artwork.outline).diagonal(), roughness),
        near_(bounds_of(plate_.antenna_shadow).grown(3 * millimetre).region()),
        trenches_(artwork.layers.size()),
        board_{.sheets = plate_.antenna,
               .solids = std::vector<Region>(artwork.laminates.size()),
               .posts = std::vector<Region>(artwork.laminates.size()),
               .substrate = {},
               .antenna_shadow = plate_.antenna_shadow,
               .closed_openings = plate_.closed_openings} {}

  PlainBoard build() && {
    find_tracks();
    choose_faces();
    for (std::size_t k = 1; k < faces_.size(); ++k) {
      cut_trench(faces_[k - 1], faces_[k]);
    }
    for (std::size_t layer = 0; layer < artwork_.layers.size(); ++layer) {
      lay_sheet(layer);
    }
    for (std::size_t k = 1; k < faces_.size(); ++k) {
      fill_between(faces_[k - 1], faces_[k]);
    }
    for (const Artwork::Barrel& barrel : artwork_.barrels) {
      add_post(barrel);
    }
    lay_substrate();
    const auto area = [](const Region& own) { return area_of(own); };
    board_.antenna_layer = static_cast<std::size_t>(
        std::ranges::max_element(plate_.antenna, {}, area) - plate_.antenna.begin());
    return std::move(board_);
  }

 private:
  [[nodiscard]] Region with_fewer(const Region& region) const {
    return with_fewer_corners(region,
                              {[this](Point2 point) { return sight_.tolerance_at(point); }});
  }

  /// An upright port's far end lies on the ground, and needs no room.
  [[nodiscard]] Region strips_at(std::size_t layer) const {
    std::vector<Gap> own;
    std::ranges::copy_if(gaps_, std::back_inserter(own),
                         [&](const Gap& gap) { return gap.from.z == artwork_.layers[layer].z; });
    return strips_of(own);
  }

  /// Otherwise it is a power plane, which stands for the ground.
  [[nodiscard]] bool is_ground(std::size_t layer) const {
    return area_of(copper_.ground[layer]) > 0.5 * area_of(copper_.lands[layer]) ||
           overlaps(grown(plate_.antenna[layer], millimetre), copper_.ground[layer]);
  }

  /// What of the antenna runs over the plate, or through it.
  void find_tracks() {
    for (std::size_t layer = 0; layer < artwork_.layers.size(); ++layer) {
      Region own = without(plate_.antenna[layer], grown(copper_.ground[layer], sliver));
      append(own, strips_at(layer));
      const double room = 0.5 * millimetre;
      own = overlap(closed(united(own), 4 * sliver), grown(plate_.outline, room));
      tracks_.emplace_back();
      for (const Region& island : islands_of(own)) {
        if (overlaps(island, grown(plate_.outline, -0.1 * millimetre))) {
          append(tracks_.back(), with_fewer(island));
        }
      }
    }
  }

  void choose_faces() {
    const std::vector<std::size_t>& planes = planes_.layers;
    for (std::size_t k = 0; k < planes.size(); ++k) {
      bool is_seen = k == 0 || k + 1 == planes.size() || roughness_.keeps_all_planes;
      for (std::size_t layer = is_seen ? 0 : planes[k - 1]; !is_seen && layer <= planes[k + 1];
           ++layer) {
        is_seen = !tracks_[layer].empty();
      }
      const auto near_window = [&](const Region& window) { return is_kept_open(window); };
      // A window in its neighbour lays it bare.
      is_seen = is_seen || std::ranges::any_of(planes_.windows[k - 1], near_window) ||
                std::ranges::any_of(planes_.windows[k + 1], near_window);
      if (is_seen) {
        faces_.push_back(planes[k]);
      }
    }
  }

  [[nodiscard]] bool is_kept_open(const Region& window) const {
    const double size = std::sqrt(area_of(window));
    return size > 8 * millimetre * std::sqrt(roughness_.scale) ||
           (sight_.sees(window) && sight_.distance_to(window) * roughness_.scale < size);
  }

  [[nodiscard]] std::vector<Artwork::Barrel> stitches_between(std::size_t low,
                                                              std::size_t high) const {
    std::vector<Artwork::Barrel> found;
    std::ranges::copy_if(copper_.stitches, std::back_inserter(found), [&](const auto& own) {
      return own.low <= low && own.high >= high && holds(plate_.outline, own.at) &&
             !holds(copper_.fed[low], own.at) && !holds(copper_.fed[high], own.at);
    });
    return found;
  }

  [[nodiscard]] double height_between(std::size_t low, std::size_t high) const {
    return artwork_.layers[high].z - artwork_.layers[low].z;
  }

  void cut_trench(std::size_t low, std::size_t high) {
    const Region tracks = shadow_of(std::span(tracks_).subspan(low, high - low + 1));
    trenches_[low] = reach_from(tracks, 0.5 * millimetre + 2 * height_between(low, high),
                                stitches_between(low, high), roughness_);
  }

  /// On either side of a face.
  [[nodiscard]] Region trench_at(std::size_t layer) const {
    const auto face = std::ranges::find(faces_, layer);
    return united(trenches_[layer], face == faces_.begin() ? Region() : trenches_[*(face - 1)]);
  }

  /// Where the ground on a face keeps its own shape.
  [[nodiscard]] Region detail_on(std::size_t layer) const {
    Region detail = grown(plate_.antenna[layer], 0.3 * millimetre);
    append(detail, grown(strips_at(layer), 0.3 * millimetre));
    const auto face = std::ranges::find(faces_, layer);
    const std::size_t low = face == faces_.begin() ? 0 : *(face - 1);
    const std::size_t high = face + 1 == faces_.end() ? tracks_.size() - 1 : *(face + 1);
    const Region trench = trench_at(layer);
    if (!tracks_[layer].empty()) {
      append(detail, trench.empty() ? grown(tracks_[layer], 0.8 * millimetre) : trench);
    }
    // A track on another layer sees only the holes that it crosses.
    const Region tracks = shadow_of(std::span(tracks_).subspan(low, high - low + 1));
    for (const Region& hole :
         islands_of(without(grown(tracks, 0.8 * millimetre), copper_.ground[layer]))) {
      if (is_ground(layer) && overlaps(hole, tracks)) {
        append(detail, hole);
      }
    }
    const auto plane = std::ranges::find(planes_.layers, layer) - planes_.layers.begin();
    for (const Region& window : planes_.windows[static_cast<std::size_t>(plane)]) {
      if (is_kept_open(window)) {
        append(detail, grown(window, 0.3 * millimetre + sight_.tolerance_at(window[0][0])));
      }
    }
    return united(detail);
  }

  /// Without the specks and pinholes that the edge of the detail leaves.
  [[nodiscard]] Region without_specks(const Region& ground, std::size_t layer) const {
    const Region own = united(plate_.antenna[layer], strips_of(gaps_));
    Region kept;
    for (const Region& island : islands_of(ground)) {
      if (overlaps(grown(island, sliver), own) || sight_.sees(island)) {
        std::ranges::copy_if(island, std::back_inserter(kept), [&](Ring ring) {
          if (area_of(ring) > 0) {
            return true;
          }
          std::ranges::reverse(ring);
          return sight_.sees({ring}) || overlaps({ring}, own);
        });
      }
    }
    return kept;
  }

  void lay_sheet(std::size_t layer) {
    Region& sheet = board_.sheets[layer];
    CornerRules rules = rules_on(artwork_, layer, gaps_,
                                 [this](Point2 point) { return sight_.tolerance_at(point); });
    if (std::ranges::count(faces_, layer) > 0) {
      const Region detail = detail_on(layer);
      const Region& own = is_ground(layer) ? copper_.ground[layer] : copper_.lands[layer];
      const Region ground = united(without(plate_.outline, detail), overlap(own, detail));
      sheet = united(sheet, without_specks(closed(ground, sliver), layer));
      // The walls stand on these.
      for (const Region& walls : {plate_.outline, trench_at(layer)}) {
        std::ranges::copy(sides_of(walls), std::back_inserter(rules.pinned));
      }
    }
    for (const Artwork::Barrel& barrel : artwork_.barrels) {
      if (barrel.low <= layer && layer <= barrel.high && holds(plate_.antenna[layer], barrel.at)) {
        rules.obstacles.push_back({barrel.at, barrel.at});
      }
    }
    sheet = with_fewer_corners(cleaned(closed(sheet, sliver / 2), sliver / 100), rules);
  }

  /// Near the antenna, a plane that reaches out past its vias may be a patch.
  [[nodiscard]] Region overhangs_of(const Region& both, std::span<const Artwork::Barrel> vias,
                                    double radius) const {
    Region found;
    const auto take_if_near = [&](const Region& part) {
      if (sight_.distance_to(part) < 0.5 * bounds_of(part).diagonal()) {
        append(found, grown(part, millimetre));
      }
    };
    std::ranges::for_each(islands_of(opened(outside_fence(both, vias, radius), 4.5 * millimetre)),
                          take_if_near);
    for (const Region& island : islands_of(both)) {
      if (area_of(island) < 0.2 * area_of(plate_.outline) &&
          area_of(outside_fence(island, vias, radius)) > 0.6 * area_of(island)) {
        take_if_near(island);
      }
    }
    return found;
  }

  void fill_between(std::size_t low, std::size_t high) {
    const std::vector<Artwork::Barrel> vias = stitches_between(low, high);
    const Region both = overlap(overlap(board_.sheets[low], board_.sheets[high]), plate_.outline);
    Region open = trenches_[low];
    if (height_between(low, high) > thin_laminate) {
      const Region clear =
          opened(without(artwork_.outline, overlap(closed(both, 2 * millimetre), plate_.outline)),
                 2 * millimetre);
      append(open, reach_from(overlap(clear, near_), 4 * millimetre, vias, roughness_));
    }
    for (const Gap& gap : gaps_) {
      const Region sparse = sparse_ground_round(in_plane(gap.to), vias, roughness_);
      board_.is_sparse = board_.is_sparse || !sparse.empty();
      append(open, sparse);
    }
    open = united(open);
    // The two models must agree on this, since a cavity's resonance is no small change.
    const double radius =
        7 * millimetre * std::max(1.0, roughness_.scale / (roughness_.is_copy ? 4 : 2));
    const Region cavities =
        united(cavities_in(both, open, vias, radius), overhangs_of(both, vias, radius));
    Region solid = without(both, open);
    if (!cavities.empty()) {
      solid = without(solid, with_fewer_corners(cavities, {[](Point2) { return millimetre; }}));
      solid = opened(solid, 2 * millimetre);
    }
    solid = cleaned(opened(solid, 0.1 * millimetre), sliver / 4);
    for (double own = 0.8 * radius; own > 1.5 * millimetre && !solid.empty(); own *= 0.8) {
      if (overlaps(cavities_in(both, open, vias, own), solid)) {
        board_.unstitched_radius = std::max(board_.unstitched_radius, own / 0.8);
        break;
      }
    }
    std::fill(board_.solids.begin() + static_cast<std::ptrdiff_t>(low),
              board_.solids.begin() + static_cast<std::ptrdiff_t>(high), solid);
  }

  /// Whether a wall nearby does a stitching via's work.
  [[nodiscard]] bool is_walled(const Artwork::Barrel& barrel, std::size_t low,
                               std::size_t high) const {
    const Region& solid = board_.solids[low];
    if (solid.empty() || holds(solid, barrel.at)) {
      return !solid.empty();
    }
    const Segment way{barrel.at, nearest_on(sides_of(solid), barrel.at)};
    const auto is_joined = [&](double share) {
      return holds(board_.sheets[low], way.at(share)) && holds(board_.sheets[high], way.at(share));
    };
    return length_of(way.step()) < 1.5 * millimetre && !holds(copper_.fed[low], barrel.at) &&
           !holds(copper_.fed[high], barrel.at) &&
           std::ranges::all_of(std::array{0.3, 0.6, 0.9}, is_joined);
  }

  /// From each sheet that it meets to the next.
  void add_post(const Artwork::Barrel& barrel) {
    const auto is_on = [&](const std::vector<Region>& layers, std::size_t layer) {
      return holds(layers[layer], barrel.at);
    };
    std::optional<std::size_t> low;
    for (std::size_t high = barrel.low; high <= barrel.high; ++high) {
      if (is_on(board_.sheets, high) &&
          (is_on(plate_.antenna, high) || is_on(copper_.ground, high))) {
        for (std::size_t k = low.value_or(high); k < high && !is_walled(barrel, *low, high); ++k) {
          append(board_.posts[k], post_of(barrel));
        }
        low = high;
      }
    }
  }

  /// Far from the antenna, the rim beside a solid plate holds little field.
  void lay_substrate() {
    Region whole;
    for (const Region& island : islands_of(artwork_.outline)) {
      std::ranges::copy_if(island, std::back_inserter(whole), [&](Ring ring) {
        const bool is_hole = area_of(ring) < 0;
        std::ranges::reverse(ring);
        return !is_hole || (sight_.sees({ring}) && !holds(plate_.outline, ring[0]));
      });
    }
    board_.substrate = with_fewer(whole);
    if (area_of(shadow_of(board_.solids)) > 0.5 * area_of(plate_.outline)) {
      const Region beside = without(board_.substrate, plate_.outline);
      const Region wide = opened(
          beside, (roughness_.is_copy ? 3 : 2) * millimetre * std::min(roughness_.scale, 1.5));
      const Region near =
          roughness_.is_copy ? near_ : bounds_of(near_).grown(3 * millimetre).region();
      board_.substrate = with_fewer_corners(
          united(plate_.outline, united(wide, overlap(beside, near))),
          {[this](Point2 point) { return sight_.tolerance_at(point); }, sides_of(plate_.outline)});
    }
  }

  const Artwork& artwork_;
  const SortedCopper& copper_;
  const Planes& planes_;
  std::span<const Gap> gaps_;
  Roughness roughness_;
  GroundPlate plate_;
  Sight sight_;
  Region near_;
  /// By layer; and by the lower of two faces.
  std::vector<Region> tracks_;
  std::vector<Region> trenches_;
  /// The planes that are kept.
  std::vector<std::size_t> faces_;
  PlainBoard board_;
};

}  // namespace

PlainBoard plain_board(const Artwork& artwork, const SortedCopper& copper, const Planes& planes,
                       std::span<const Gap> gaps, Roughness roughness) {
  return PlainBuilder(artwork, copper, planes, gaps, roughness).build();
}

PlainBoard whole_board(const Artwork& artwork, std::span<const Gap> gaps, double tolerance) {
  const auto everywhere = [tolerance](Point2 /*point*/) { return tolerance; };
  PlainBoard board;
  board.solids.resize(artwork.laminates.size());
  board.posts.resize(artwork.laminates.size());
  board.substrate = with_fewer_corners(artwork.outline, {everywhere});
  for (std::size_t layer = 0; layer < artwork.layers.size(); ++layer) {
    board.sheets.push_back(
        with_fewer_corners(overlap(closed(artwork.copper_on(layer), sliver / 2), artwork.outline),
                           rules_on(artwork, layer, gaps, everywhere)));
  }
  board.antenna_layer = landings_of(artwork, gaps).front().layer;
  board.antenna_shadow = strips_of(gaps);
  for (const Artwork::Barrel& barrel : artwork.barrels) {
    for (std::size_t k = barrel.low; k < barrel.high; ++k) {
      append(board.posts[k], post_of(barrel));
    }
  }
  return board;
}

}  // namespace creepwave::board
