#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "methods/patches/patch.hpp"
#include "numeric/memo.hpp"
#include "solver/series_route.hpp"

namespace creepwave {

/// Where points far outnumber the wavelengths that they cover, interpolates the modal series.
/// Each region is tiled with patches about half a wavelength wide, which are made when first
/// needed.
class PatchRoute {
 public:
  PatchRoute(const Problem& problem, double tolerance);

  /// If `count` points in `range` repay the patches that they may need, the radii that those cover.
  [[nodiscard]] std::optional<RadialRange> cover(std::size_t count, RadialRange range) const;

  /// A point outside `covered`, which is from cover(), or with no usable patch gets an infinite
  /// error.
  void evaluate(RadialRange covered, const Batch& batch,
                std::span<const Placement> placements) const;

 private:
  struct Tiling {
    double inner_radius;
    double tiles_per_metre;
    double tiles_per_radian;
    /// The last index each way, so that an edge belongs to the tile within.
    double last_radial;
    double last_angular;
  };

  [[nodiscard]] Patch make_patch(std::size_t region, double radial, double angular) const;

  const Problem& problem_;
  std::vector<Tiling> tilings_;
  SeriesRoute series_;
  Memo<std::uint64_t, Patch> patches_;
};

}  // namespace creepwave
