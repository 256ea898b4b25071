#include "antennas/board/simplifying/sorted_copper.hpp"

#include <map>
#include <numeric>
#include <optional>

namespace creepwave::board {
namespace {

/// The islands of all the layers, and which of them barrels join.
class Conductors {
 public:
  struct Island {
    Region shape;
    Bounds bounds;
    std::size_t layer;
  };

  Conductors(std::span<const Region> layers, std::span<const Artwork::Barrel> barrels) {
    for (std::size_t layer = 0; layer < layers.size(); ++layer) {
      for (const Region& island : islands_of(layers[layer])) {
        islands_.push_back({island, bounds_of(island), layer});
      }
    }
    parents_.resize(islands_.size());
    std::iota(parents_.begin(), parents_.end(), 0);
    for (const Artwork::Barrel& barrel : barrels) {
      std::optional<std::size_t> first;
      for (std::size_t layer = barrel.low; layer <= barrel.high; ++layer) {
        if (const std::optional<std::size_t> own = at(barrel.at, layer)) {
          first = first ? first : own;
          parents_[*own] = *first;
        }
      }
    }
  }

  [[nodiscard]] const std::vector<Island>& islands() const { return islands_; }
  /// One number for all the islands of a conductor.
  [[nodiscard]] std::size_t of(std::size_t island) {
    while (parents_[island] != island) {
      island = parents_[island] = parents_[parents_[island]];
    }
    return island;
  }
  [[nodiscard]] std::optional<std::size_t> at(Point2 point, std::size_t layer) {
    for (std::size_t k = 0; k < islands_.size(); ++k) {
      if (islands_[k].layer == layer && islands_[k].bounds.meets({point, point}) &&
          holds(islands_[k].shape, point)) {
        return of(k);
      }
    }
    return std::nullopt;
  }

 private:
  std::vector<Island> islands_;
  std::vector<std::size_t> parents_;
};

struct ConductorFacts {
  std::vector<Region> layers;
  double area = 0;
  double area_of_pads = 0;
  bool is_fed = false;
  bool is_wired = false;

  /// A pad that leads nowhere is still a part's, unless it is large enough to be a patch.
  [[nodiscard]] bool is_circuit() const {
    return is_wired ||
           (area < 1.5 * area_of_pads && bounds_of(shadow_of(layers)).diagonal() < 5 * millimetre);
  }
};

std::map<std::size_t, ConductorFacts> facts_of(const Artwork& artwork, Conductors& conductors,
                                               std::span<const Gap> gaps) {
  const std::size_t layers = artwork.layers.size();
  std::map<std::size_t, ConductorFacts> facts;
  for (std::size_t k = 0; k < conductors.islands().size(); ++k) {
    const Conductors::Island& island = conductors.islands()[k];
    ConductorFacts& own = facts[conductors.of(k)];
    own.layers.resize(layers);
    append(own.layers[island.layer], island.shape);
    own.area += area_of(island.shape);
  }
  std::vector<std::size_t> pads_on(artwork.nets.size());
  for (const Artwork::Pad& pad : artwork.pads) {
    pads_on[pad.net] += pad.net == Artwork::no_net ? 0 : 1;
  }
  for (const Artwork::Pad& pad : artwork.pads) {
    for (std::size_t layer = 0; layer < layers; ++layer) {
      if (const auto conductor =
              pad.shapes[layer].empty() ? std::nullopt : conductors.at(pad.centre, layer)) {
        ConductorFacts& own = facts[*conductor];
        own.area_of_pads += area_of(pad.shapes[layer]);
        own.is_wired = own.is_wired || pads_on[pad.net] > 1;
      }
    }
  }
  for (const auto& [at, layer] : landings_of(artwork, gaps)) {
    if (const std::optional<std::size_t> conductor = conductors.at(at, layer)) {
      facts[*conductor].is_fed = true;
    }
  }
  return facts;
}

void append_by_layer(std::vector<Region>& layers, std::span<const Region> more) {
  for (std::size_t layer = 0; layer < layers.size(); ++layer) {
    append(layers[layer], more[layer]);
  }
}

}  // namespace

std::vector<Landing> landings_of(const Artwork& artwork, std::span<const Gap> gaps) {
  std::vector<Landing> landings;
  for (const Gap& gap : gaps) {
    const Point2 step = in_plane(gap.to - gap.from);
    const Point2 inward =
        gap.is_upright() ? Point2{} : (0.01 * millimetre / length_of(step)) * step;
    for (const auto& [end, sign] : {std::pair{gap.from, -1.0}, std::pair{gap.to, 1.0}}) {
      landings.push_back(
          {in_plane(end) + sign * inward,
           static_cast<std::size_t>(std::ranges::find(artwork.layers, end.z, &Artwork::Layer::z) -
                                    artwork.layers.begin())});
    }
  }
  return landings;
}

Region shadow_of(std::span<const Region> layers) {
  Region all;
  std::ranges::for_each(layers, [&](const Region& own) { append(all, own); });
  return united(all);
}

SortedCopper::SortedCopper(const Artwork& artwork, std::span<const Gap> gaps)
    : fed(artwork.layers.size()), circuit(artwork.layers.size()) {
  // Shapes that are drawn to abut may be a few nm apart.
  constexpr double crack = 0.002 * millimetre;
  const std::size_t net = artwork.ground;
  const auto is_ground = [net](const auto& own) {
    return own.net == net && net != Artwork::no_net;
  };
  const auto copper_on = [&](std::size_t layer, const auto& pick) {
    return overlap(cleaned(artwork.copper_on(layer, pick), crack / 20), artwork.outline);
  };
  std::vector<Region> rest;
  for (std::size_t layer = 0; layer < artwork.layers.size(); ++layer) {
    ground.push_back(copper_on(layer, is_ground));
    rest.push_back(closed(copper_on(layer, std::not_fn(is_ground)), crack));
  }
  std::vector<Artwork::Barrel> other_barrels;
  std::ranges::partition_copy(artwork.barrels, std::back_inserter(stitches),
                              std::back_inserter(other_barrels), is_ground);
  Conductors conductors(rest, other_barrels);
  for (auto& entry : facts_of(artwork, conductors, gaps)) {
    ConductorFacts& own = entry.second;
    if (own.is_fed) {
      append_by_layer(fed, own.layers);
    } else if (own.is_circuit()) {
      append_by_layer(circuit, own.layers);
    } else {
      strays.push_back(std::move(own.layers));
    }
  }
  for (std::size_t layer = 0; layer < artwork.layers.size(); ++layer) {
    lands.push_back(
        overlap(circuit[layer], artwork.copper_on(layer, [&](const Artwork::Piece& own) {
          return own.is_land && !is_ground(own);
        })));
  }
  // A drawing with no net that touches the ground is more of that.
  std::erase_if(strays, [&](const std::vector<Region>& stray) {
    bool touches = false;
    for (std::size_t layer = 0; layer < stray.size() && !touches; ++layer) {
      touches = overlaps(grown(stray[layer], crack), ground[layer]);
    }
    for (std::size_t layer = 0; layer < stray.size() && touches; ++layer) {
      ground[layer] = united(ground[layer], grown(stray[layer], crack / 2));
    }
    return touches;
  });
}

}  // namespace creepwave::board
