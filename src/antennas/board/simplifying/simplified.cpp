#include "antennas/board/simplifying/simplified.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "antennas/board/meshing/surface.hpp"
#include "antennas/board/simplifying/laminated.hpp"
#include "text/words.hpp"

namespace creepwave::board {
namespace {

/// A first mesh of more cells leaves the solver no room to refine it.
constexpr std::size_t modest_cells = 500;

struct Attempt {
  Roughness roughness;
  PlainBoard board;
  Layout layout;
  std::size_t cells;
};

std::size_t corners_of(const PlainBoard& board) {
  std::size_t count = sides_of(board.substrate).size();
  for (const std::vector<Region>* regions : {&board.sheets, &board.solids, &board.posts}) {
    for (const Region& region : *regions) {
      count += sides_of(region).size();
    }
  }
  return count;
}

bool draw_the_same(const Layout& first, const Layout& second) {
  const auto is_same = [](const Prism& a, const Prism& b) {
    return a.z == b.z && are_alike(a.polygon.rings, b.polygon.rings);
  };
  return first.media_texts == second.media_texts &&
         std::ranges::equal(first.metals, second.metals, is_same) &&
         std::ranges::equal(first.dielectrics, second.dielectrics, is_same);
}

class Simplifier {
 public:
  Simplifier(const Artwork& artwork, std::span<const Gap> gaps, std::size_t ports)
      : artwork_(artwork), gaps_(gaps), ports_(ports), copper_(artwork, gaps), planes_(copper_) {}

  [[nodiscard]] Simplified simplify() const {
    Attempt best = finest_that_fits();
    Simplified found{std::move(best.layout), std::nullopt};
    found.layout.unstitched_radius = best.board.unstitched_radius;
    found.rougher = rougher_than(best);
    if (draw_the_same(found.layout, *found.rougher)) {
      found.rougher.reset();
    }
    if (const std::vector<std::string> steps = account_of(best, found.layout); !steps.empty()) {
      found.layout.warnings.push_back(text::printable(
          fmt::format("it is simplified, and rel_err {} that: {}",
                      found.rougher ? "covers" : "adds nothing for", fmt::join(steps, "; "))));
    }
    return found;
  }

 private:
  [[nodiscard]] Attempt attempt(Roughness roughness) const {
    PlainBoard board = plain_board(artwork_, copper_, planes_, gaps_, roughness);
    if (corners_of(board) > most_plain_corners) {
      refuse_as_too_intricate();
    }
    Layout layout = laminated(artwork_, board, gaps_, ports_, roughness);
    const std::size_t cells = surface_of(layout, {layout.box().diagonal() / 2.5, 16}).cells.size();
    return {roughness, std::move(board), std::move(layout), cells};
  }

  /// A rough outline may chance to touch a port, or to leave slivers, so others are tried.
  [[nodiscard]] Layout rougher_than(const Attempt& own) const {
    std::optional<Attempt> best;
    std::optional<InputError> refusal;
    // Among sparse vias the inner planes count, so one of the two must have them.
    const bool keeps_all_planes = own.board.is_sparse && !own.roughness.keeps_all_planes;
    for (const double factor : {2.0, 1.6, 2.5, 1.3}) {
      try {
        Attempt other = attempt({factor * own.roughness.scale, true, keeps_all_planes});
        if (!best || other.cells < best->cells) {
          best = std::move(other);
        }
      } catch (const InputError& error) {
        refusal = error;
      }
      if (best && best->cells <= std::max(own.cells, modest_cells)) {
        break;
      }
    }
    if (!best) {
      throw InputError(*refusal);
    }
    return std::move(best->layout);
  }

  [[nodiscard]] Attempt finest_that_fits() const {
    std::optional<Attempt> best;
    std::optional<InputError> refusal;
    constexpr std::array scales{1.0, 1.5, 2.2, 3.3, 5.0, 7.5};
    // A board that is far from fitting takes longer steps, since each may take seconds.
    for (std::size_t k = 0, step = 1; k < scales.size() && !(best && best->cells <= modest_cells);
         k = k + 1 < scales.size() ? std::min(k + step, scales.size() - 1) : k + 1) {
      try {
        Attempt own = attempt({scales[k], false, k == 0});
        step = own.cells > 2 * modest_cells ? 2 : 1;
        if (!best || own.cells <= modest_cells || 10 * own.cells < 9 * best->cells) {
          best = std::move(own);
        }
      } catch (const InputError& error) {
        refusal = error;
        step = 3;
      }
    }
    if (!best) {
      throw InputError(*refusal);
    }
    return *std::move(best);
  }

  [[nodiscard]] std::vector<std::string> account_of(const Attempt& done,
                                                    const Layout& layout) const {
    std::vector<std::string> steps;
    const Region solid = shadow_of(done.board.solids);
    if (!solid.empty()) {
      const auto is_in_it = [&](const Artwork::Barrel& own) { return holds(solid, own.at); };
      steps.push_back(fmt::format(
          "the planes from {} to {} and {} plated holes are one solid plate",
          artwork_.layers[planes_.layers.back()].name, artwork_.layers[planes_.layers.front()].name,
          std::ranges::count_if(artwork_.barrels, is_in_it)));
    }
    double left_out = 0;
    for (std::size_t layer = 0; layer < artwork_.layers.size(); ++layer) {
      Region own = copper_.circuit[layer];
      std::ranges::for_each(copper_.strays, [&](const auto& stray) { append(own, stray[layer]); });
      left_out += area_of(without(own, done.board.antenna_shadow));
    }
    if (left_out > 0) {
      steps.push_back(fmt::format("{:.0f} mm2 of other nets are left out, or joined to the ground",
                                  std::ceil(1e6 * left_out)));
    }
    double of_ground = 0;
    for (std::size_t layer = 0; layer < artwork_.layers.size(); ++layer) {
      if (std::ranges::count(planes_.layers, layer) == 0) {
        of_ground +=
            area_of(without(copper_.ground[layer], united(done.board.antenna_shadow, solid)));
      }
    }
    if (of_ground > 1e-7) {
      steps.push_back(fmt::format("{:.0f} mm2 of ground off its planes are left out",
                                  std::ceil(1e6 * of_ground)));
    }
    if (done.board.closed_openings > 0) {
      steps.push_back(
          fmt::format("holes and slits in the ground are closed ({})", done.board.closed_openings));
    }
    const auto differs = [&](const Artwork::Laminate& own) {
      const auto [permittivity, loss_tangent] = artwork_.laminates.front();
      return own.permittivity != permittivity || std::abs(own.loss_tangent - loss_tangent) > 1e-9;
    };
    if (std::ranges::any_of(artwork_.laminates, differs)) {
      steps.push_back(text::printable(fmt::format(
          "the laminates are {}", fmt::join(std::span(layout.media_texts).subspan(1), " and "))));
    }
    if (steps.empty() && done.roughness.scale == 1) {
      return {};
    }
    const double size = bounds_of(artwork_.outline).diagonal();
    const Sight sight(done.board.antenna_shadow, size, done.roughness);
    steps.push_back(
        fmt::format("edges move by up to {:.2g} mm at the antenna, and {:.2g} mm far off",
                    1e3 * sight.tolerance(0), 1e3 * sight.tolerance(size)));
    return steps;
  }

  const Artwork& artwork_;
  std::span<const Gap> gaps_;
  std::size_t ports_;
  SortedCopper copper_;
  Planes planes_;
};

}  // namespace

Simplified simplified(const Artwork& artwork, std::span<const Gap> gaps, std::size_t ports) {
  return Simplifier(artwork, gaps, ports).simplify();
}

Layout unsimplified(const Artwork& artwork, std::span<const Gap> gaps, std::size_t ports) {
  return laminated(artwork, whole_board(artwork, gaps, 0.02 * millimetre), gaps, ports, {});
}

}  // namespace creepwave::board
