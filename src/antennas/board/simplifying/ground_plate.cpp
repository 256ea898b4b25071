#include "antennas/board/simplifying/ground_plate.hpp"

#include "antennas/board/simplifying/fewer_corners.hpp"

namespace creepwave::board {
namespace {

/// Above any usual clearance, or a thin track between two.
constexpr double widest_slit = 1.2 * millimetre;
/// Narrower ground is a strip, which may be an arm of the antenna.
constexpr double narrowest_plane = 2.5 * millimetre;
constexpr double touching = 0.005 * millimetre;
/// Curves with fewer corners make the algebra quick, where they are not the result.
constexpr double sketchy = 0.01 * millimetre;

bool touches(const Region& first, const Region& second) {
  return overlaps(grown(first, touching), second);
}

std::vector<std::size_t> plane_layers(const SortedCopper& copper) {
  const std::size_t count = copper.ground.size();
  const Region wide =
      opened(closed(cleaned(shadow_of(copper.ground), sketchy), widest_slit), narrowest_plane);
  const double whole = area_of(wide);
  std::vector<double> shares;
  for (std::size_t layer = 0; layer < count; ++layer) {
    const double of_ground = area_of(overlap(copper.ground[layer], wide)) / whole;
    const bool has_pour =
        area_of(opened(cleaned(copper.ground[layer], sketchy), narrowest_plane)) > 0.08 * whole;
    const bool flanks_the_feed =
        of_ground > 0.1 && overlaps(grown(copper.fed[layer], millimetre), copper.ground[layer]);
    shares.push_back(of_ground + area_of(overlap(copper.lands[layer], wide)) / whole +
                     (has_pour || flanks_the_feed ? 0.4 : 0));
  }
  std::vector<std::size_t> found;
  for (std::size_t layer = 0; layer < count && whole > 0; ++layer) {
    if (shares[layer] >= std::min(0.4, std::ranges::max(shares))) {
      found.push_back(layer);
    }
  }
  return found;
}

/// Takes copper into the antenna, layer by layer.
class AntennaGatherer {
 public:
  AntennaGatherer(const Artwork& artwork, const SortedCopper& copper, std::span<const Gap> gaps)
      : artwork_(artwork), copper_(copper), gaps_(gaps), layers_(copper.fed) {}

  [[nodiscard]] const std::vector<Region>& layers() const { return layers_; }
  [[nodiscard]] Region shadow() const { return united(shadow_of(layers_), strips_of(gaps_)); }

  void take(std::size_t layer, const Region& shape) {
    layers_[layer] = united(layers_[layer], shape);
  }

  /// All that lies in an area, and a little of the ground round it, so that the two stay joined.
  void take_within(const Region& area) {
    for (std::size_t layer = 0; layer < layers_.size(); ++layer) {
      take(layer, overlap(copper_.ground[layer], grown(area, 0.3 * millimetre)));
      take(layer, overlap(copper_.circuit[layer], area));
    }
  }

  /// Whether the antenna's current flows into it.
  [[nodiscard]] bool leads_into(const Region& shape, std::size_t layer) const {
    const auto lands_on_it = [&](const Landing& own) {
      return own.layer == layer && holds(shape, own.at);
    };
    return touches(shape, layers_[layer]) ||
           std::ranges::any_of(landings_of(artwork_, gaps_), lands_on_it);
  }

  [[nodiscard]] bool leads_into(const Region& area) const {
    for (std::size_t layer = 0; layer < layers_.size(); ++layer) {
      if (overlaps(grown(area, touching), united(layers_[layer], strips_of(gaps_))) &&
          leads_into(overlap(copper_.ground[layer], area), layer)) {
        return true;
      }
    }
    return false;
  }

 private:
  const Artwork& artwork_;
  const SortedCopper& copper_;
  std::span<const Gap> gaps_;
  std::vector<Region> layers_;
};

void take_strays(const SortedCopper& copper, const Sight& sight, const Region& hull,
                 AntennaGatherer& antenna) {
  for (const std::vector<Region>& stray : copper.strays) {
    const Region shadow = shadow_of(stray);
    // Over a plane, only a neighbour couples.
    const bool is_hidden = area_of(overlap(shadow, hull)) > 0.8 * area_of(shadow) &&
                           sight.distance_to(shadow) > 0.3 * bounds_of(shadow).diagonal();
    for (std::size_t layer = 0; layer < stray.size() && !is_hidden && sight.sees(shadow); ++layer) {
      antenna.take(layer, stray[layer]);
    }
  }
}

/// The layers that are no planes have ground in pads and tracks, and wide copper of other nets.
void take_leads_and_lands(const SortedCopper& copper, const Planes& planes, const Sight& sight,
                          AntennaGatherer& antenna) {
  const auto is_neighbour = [&](const Region& island, double least_area) {
    const double area = area_of(island);
    return area > least_area && sight.sees(island) &&
           sight.distance_to(island) < std::max(millimetre, 0.5 * std::sqrt(area));
  };
  for (std::size_t layer = 0; layer < copper.ground.size(); ++layer) {
    if (std::ranges::count(planes.layers, layer) > 0) {
      continue;
    }
    for (const Region& island : islands_of(copper.ground[layer])) {
      if (antenna.leads_into(island, layer) || is_neighbour(island, 2 * millimetre * millimetre)) {
        antenna.take(layer, island);
      }
    }
    for (const Region& island : islands_of(copper.lands[layer])) {
      if (is_neighbour(island, 20 * millimetre * millimetre)) {
        antenna.take(layer, island);
      }
    }
  }
}

}  // namespace

Region strips_of(std::span<const Gap> gaps) {
  Region all;
  for (const Gap& gap : gaps) {
    append(all, gap.is_upright()
                    ? stroke_of({gap.foot().from, gap.foot().to}, 0.1 * millimetre, 0.3)
                    : gap.strip().rings);
  }
  return united(all);
}

Planes::Planes(const SortedCopper& copper) : layers(plane_layers(copper)) {
  Region ground;
  Region lands;
  std::vector<Region> filled;
  for (const std::size_t layer : layers) {
    append(ground, copper.ground[layer]);
    append(lands, copper.lands[layer]);
    filled.push_back(
        closed(cleaned(united(copper.ground[layer], copper.circuit[layer]), sketchy), widest_slit));
  }
  const Region dense = closed(shadow_of(filled), widest_slit);
  // Ground on the other layers bridges slits.
  Region fillings = shadow_of(copper.ground);
  append(fillings, grown(cleaned(united(lands), sketchy), widest_slit / 2));
  cover = united(ground, overlap(fillings, dense));
  hull = closed(cover, widest_slit);
  for (const Region& own : filled) {
    windows.push_back(islands_of(opened(without(cover, own), widest_slit)));
  }
}

GroundPlate::GroundPlate(const Artwork& artwork, const SortedCopper& copper, const Planes& planes,
                         std::span<const Gap> gaps, Roughness roughness) {
  const double size = bounds_of(artwork.outline).diagonal();
  AntennaGatherer gatherer(artwork, copper, gaps);
  const Region fed = gatherer.shadow();
  const Sight first_sight(fed, size, roughness);
  take_strays(copper, first_sight, planes.hull, gatherer);
  take_leads_and_lands(copper, planes, first_sight, gatherer);

  Region plate = planes.cover;
  Region solid_hull = planes.hull;
  std::erase_if(solid_hull, [](const Ring& ring) { return area_of(ring) < 0; });
  for (const Region& opening : islands_of(without(solid_hull, planes.cover))) {
    // A thick plate's holes let little through.
    if (!first_sight.sees(opening, planes.layers.size() > 1 ? 3 : 1.5) && !overlaps(opening, fed)) {
      append(plate, grown(opening, sketchy / 100));
      closed_openings += area_of(opening) > 0.05 * millimetre * millimetre ? 1 : 0;
    }
  }
  plate = united(plate);
  const Region wide = opened(plate, narrowest_plane);
  std::vector<Region> strips = islands_of(opened(without(plate, wide), sketchy));
  const Region margin = grown(planes.hull, millimetre);
  const Region beside_wide = grown(wide, 0.8 * millimetre);
  for (const Region& beyond : islands_of(without(
           united(shadow_of(copper.ground), shadow_of(copper.circuit)), grown(plate, sketchy)))) {
    if (sticks_out(beyond, margin)) {
      strips.push_back(grown(beyond, 2 * sketchy));
    }
  }
  for (const Region& strip : strips) {
    const bool stands_out = sticks_out(strip, beside_wide);
    if (gatherer.leads_into(strip) ? stands_out || !touches(strip, wide)
                                   : stands_out && first_sight.sees(strip)) {
      gatherer.take_within(strip);
      plate = without(plate, without(grown(strip, sketchy), wide));
    }
  }
  // A strip may go on over the plate, to its via.
  take_leads_and_lands(copper, planes, first_sight, gatherer);
  antenna = gatherer.layers();
  antenna_shadow = gatherer.shadow();
  const Sight sight(antenna_shadow, size, roughness);
  for (const Region& island : islands_of(plate)) {
    if (overlaps(island, wide) && (sight.sees(island) || area_of(island) > 0.2 * area_of(plate))) {
      append(outline, island);
    }
  }
  outline = cleaned(outline, sketchy / 500);
  CornerRules rules{[&](Point2 point) { return sight.tolerance_at(point); }};
  // There the ground's own shape takes over, and must leave no step.
  std::ranges::copy_if(sides_of(outline), std::back_inserter(rules.pinned),
                       [&](const Segment& side) {
                         return length_of(side.step()) > 2 * millimetre &&
                                sight.distance_to(Region{{side.from, side.to}}) < 0.3 * millimetre;
                       });
  outline = with_fewer_corners(outline, rules);
}

}  // namespace creepwave::board
