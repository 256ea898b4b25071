#include "antennas/board/simplifying/laminated.hpp"

#include <fmt/format.h>

#include "antennas/board/layout/layout_rules.hpp"

namespace creepwave::board {
namespace {

/// Annealed copper, in S/m.
constexpr double copper_conductivity = 5.8e7;

/// A strip's field energy falls about as the inverse of the distance, past its own width.
double weight_of(const Artwork& artwork, const PlainBoard& board, std::size_t laminate,
                 Roughness roughness) {
  const double width = (roughness.is_copy ? 1.5 : 0.5) * millimetre;
  const auto distance = [&](std::size_t layer) {
    return width + std::abs(artwork.layers[layer].z - artwork.layers[board.antenna_layer].z);
  };
  Region exposed = without(board.antenna_shadow, board.solids[laminate]);
  for (std::size_t layer = std::min(laminate, board.antenna_layer) + 1;
       layer < std::max(laminate + 1, board.antenna_layer); ++layer) {
    exposed = without(exposed, board.sheets[layer]);
  }
  return std::abs(std::log(distance(laminate + 1) / distance(laminate))) *
         (area_of(exposed) + 1e-12);
}

bool is_like(const Artwork::Laminate& one, const Artwork::Laminate& other) {
  return std::abs(std::log(one.permittivity / other.permittivity)) < 0.1 &&
         std::abs(one.loss_tangent - other.loss_tangent) <=
             0.15 * (one.loss_tangent + other.loss_tangent);
}

/// For each laminate, as the text of a material.
std::vector<std::string> materials_of(const Artwork& artwork, const PlainBoard& board,
                                      Roughness roughness) {
  const std::vector<Artwork::Laminate>& all = artwork.laminates;
  std::vector<std::string> found;
  for (std::size_t end = 0; end < all.size();) {
    const std::size_t first = end;
    double whole = 0;
    double permittivity = 0;
    double loss = 0;
    for (; end < all.size() && is_like(all[end], all[first]); ++end) {
      const double weight = weight_of(artwork, board, end, roughness);
      whole += weight;
      permittivity += weight * all[end].permittivity;
      loss += weight * all[end].permittivity * all[end].loss_tangent;
    }
    found.resize(end,
                 fmt::format("eps={:.5g},tand={:.4g}", permittivity / whole, loss / permittivity));
  }
  return found;
}

template <class Item>
std::size_t index_among(std::vector<Item>& items, const Item& item) {
  const auto index = static_cast<std::size_t>(std::ranges::find(items, item) - items.begin());
  if (index == items.size()) {
    items.push_back(item);
  }
  return index;
}

/// One that stands on its like becomes more of that, so that no level parts them.
void add_prisms(const Region& region, std::array<double, 2> z, std::size_t material, double least,
                std::vector<Prism>& prisms) {
  for (const Region& island : islands_of(cleaned(region, least / 50))) {
    Region rings;
    std::ranges::copy_if(island, std::back_inserter(rings), [&](const Ring& ring) {
      return !cleaned(enclosed_by({ring}), least).empty();
    });
    if (rings.empty() || area_of(rings.front()) < 0) {
      continue;
    }
    const auto below = std::ranges::find_if(prisms, [&](const Prism& own) {
      return z[0] < z[1] && !own.is_sheet() && own.z[1] == z[0] && own.material == material &&
             are_alike(own.polygon.rings, rings);
    });
    if (below == prisms.end()) {
      prisms.push_back({{rings}, z, material});
    } else {
      below->z[1] = z[1];
    }
  }
}

}  // namespace

Layout laminated(const Artwork& artwork, const PlainBoard& board, std::span<const Gap> gaps,
                 std::size_t ports, Roughness roughness) {
  // As Layout::resolution and its rules have it.
  const double least = 1e-4 * bounds_of(artwork.outline).diagonal();
  Layout layout;
  layout.gaps.assign(gaps.begin(), gaps.end());
  layout.ports = ports;
  const std::vector<std::string> materials = materials_of(artwork, board, roughness);
  for (std::size_t k = 0; k < artwork.layers.size(); ++k) {
    const Artwork::Layer& layer = artwork.layers[k];
    // The face of a solid has its current on one side, and so another loss.
    const Region bare =
        without(board.sheets[k],
                shadow_of(std::span(board.solids)
                              .subspan(k > 0 ? k - 1 : 0, k > 0 && k < materials.size() ? 2 : 1)));
    if (!bare.empty()) {
      add_prisms(bare, {layer.z, layer.z},
                 index_among(layout.conductors, Conductor{copper_conductivity, layer.thickness}),
                 least, layout.metals);
    }
  }
  for (std::size_t k = 0; k < materials.size(); ++k) {
    const std::array z{artwork.layers[k].z, artwork.layers[k + 1].z};
    if (const Region metal = united(board.solids[k], board.posts[k]); !metal.empty()) {
      add_prisms(metal, z, index_among(layout.conductors, Conductor{copper_conductivity, 0}), least,
                 layout.metals);
    }
    const std::size_t medium = index_among(layout.media_texts, materials[k]);
    layout.media.resize(layout.media_texts.size(), Material::parse(materials[k]));
    add_prisms(without(board.substrate, board.solids[k]), z, medium, least, layout.dielectrics);
  }
  return tidied(std::move(layout));
}

}  // namespace creepwave::board
