#include "solver/patch_route.hpp"

#include <algorithm>
#include <numeric>

#include "solver/groups.hpp"

namespace creepwave {
namespace {

/// The radians of phase across a tile, which 12 Chebyshev terms follow to about 8 digits.
constexpr double tile_phase = 3.2;
/// A body far smaller than a wavelength is tiled by its own size.
constexpr double least_angular_tiles = 24;
constexpr double most_tile_share = 0.15;
constexpr std::size_t patch_capacity = 8192;

/// A tile's key holds the region, then its index in angle, then in rho. A cover keeps both small,
/// and a wrong key would only find a patch that refuses the point.
constexpr int angular_shift = 8;
constexpr int radial_shift = 32;
constexpr std::uint64_t no_tile = ~std::uint64_t{0};

}  // namespace

// The nodes get a hundredth of the tolerance: a patch multiplies their error by 6.6, and holds
// values well below its largest.
PatchRoute::PatchRoute(const Problem& problem, double tolerance)
    : problem_(problem),
      series_(problem, tolerance / 100, Effort::usual),
      patches_(patch_capacity) {
  const Body& body = problem.body;
  const double radius = body.radii.front();
  const double reach = problem.site ? problem.site->rho : 3 * radius;
  for (std::size_t region = 0; region < body.field_regions(); ++region) {
    const double inner = region < body.core_region() ? body.radii[region] : 0;
    const double outer = region > 0 ? body.radii[region - 1] : HUGE_VAL;
    const double wavenumber = modulus(body.argument(region, 1));
    double per_metre = std::max(wavenumber / tile_phase, 1 / (most_tile_share * radius));
    const double radial = std::ceil(per_metre * (outer - inner));
    per_metre = region > 0 ? radial / (outer - inner) : per_metre;
    // Outside, the source's own wave has orders up to k0 rho'. Inside, few rays run along phi.
    const double orders = region > 0 ? std::max(body.size(), wavenumber * outer / 2)
                                     : body.wavenumber * std::clamp(reach, radius, 3 * radius);
    const double angular = std::max(least_angular_tiles, std::ceil(pi * orders / tile_phase));
    tilings_.push_back({inner, per_metre, angular / pi, radial - 1, angular - 1});
  }
}

std::optional<RadialRange> PatchRoute::cover(std::size_t count, RadialRange range) const {
  RadialRange covered = range;
  double tiles = 0;
  for (const Tiling& tiling : tilings_) {
    const auto tiles_to = [&](double rho) {
      return std::clamp((rho - tiling.inner_radius) * tiling.tiles_per_metre, 0.0,
                        tiling.last_radial + 1);
    };
    const double first = std::floor(tiles_to(range.nearest));
    const double last = std::ceil(tiles_to(range.farthest));
    if (last > first) {
      tiles += (last - first) * (tiling.last_angular + 1);
      covered = {std::min(covered.nearest, tiling.inner_radius + first / tiling.tiles_per_metre),
                 std::max(covered.farthest, tiling.inner_radius + last / tiling.tiles_per_metre)};
    }
  }
  const bool pays =
      tiles < patch_capacity && tiles * Patch::side * Patch::side < static_cast<double>(count);
  return pays ? std::optional(covered) : std::nullopt;
}

Patch PatchRoute::make_patch(std::size_t region, double radial, double angular) const {
  const Tiling& tiling = tilings_[region];
  const Patch::Range rho{tiling.inner_radius + (radial + 0.5) / tiling.tiles_per_metre,
                         0.5 / tiling.tiles_per_metre};
  const Patch::Range angle{(angular + 0.5) / tiling.tiles_per_radian,
                           0.5 / tiling.tiles_per_radian};
  // The source is singular, and so are its images, which lie no nearer.
  // Within three half-widths a fit would seldom pass its own test, so none is tried.
  if (angular == 0 && problem_.site &&
      std::abs(rho.centre - problem_.site->rho) < 3 * rho.half_width) {
    return {rho, angle, {}};
  }
  const std::vector<Observer> nodes = Patch::nodes(rho, angle);
  std::vector<Index> all(nodes.size());
  std::iota(all.begin(), all.end(), 0);
  std::vector<UnitField> fields(nodes.size());
  const std::vector<Placement> placements(
      nodes.size(), {static_cast<std::uint8_t>(region), Placement::Kind::ordinary, false});
  series_.evaluate({nodes, all, fields, false}, placements);
  return {rho, angle, fields};
}

void PatchRoute::evaluate(RadialRange covered, const Batch& batch,
                          std::span<const Placement> placements) const {
  const Groups groups(batch.chosen, [&](Index i) {
    const std::uint64_t region = placements[i].region;
    const Tiling& tiling = tilings_[region];
    const Observer& observer = batch.observers[i];
    if (observer.rho < covered.nearest || observer.rho > covered.farthest) {
      return no_tile;
    }
    const auto radial = static_cast<std::int64_t>(std::min(
        (observer.rho - tiling.inner_radius) * tiling.tiles_per_metre, tiling.last_radial));
    const auto angular = static_cast<std::int64_t>(
        std::min(observer.angle * tiling.tiles_per_radian, tiling.last_angular));
    return region | static_cast<std::uint64_t>(angular << angular_shift | radial << radial_shift);
  });
  const auto known = patches_.known(groups, &Groups::Group::key);
  auto next = known.values.begin();
  for (const Groups::Group& group : groups) {
    const Batch members{batch.observers, group.members, batch.fields, false};
    const auto make = [&] {
      return make_patch(group.key & ((1U << angular_shift) - 1),
                        static_cast<double>(group.key >> radial_shift),
                        static_cast<std::uint32_t>(group.key) >> angular_shift);
    };
    if (const Patch* patch = *next++) {
      patch->evaluate(members);
    } else if (group.key == no_tile) {
      for (const Index i : group.members) {
        batch.fields[i] = {0, 0, 0, HUGE_VAL, HUGE_VAL, false};
      }
    } else {
      patches_.get(group.key, 1, make)->evaluate(members);
    }
  }
}

}  // namespace creepwave
