#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "bodies/cylinder/methods/unit_field.hpp"

namespace creepwave {

/// A grid of cells over the part of one region that holds a batch's points. Index 0 is rho, and 1
/// the angle from the source.
struct Sheet {
  std::size_t region = 0;
  /// A point within `slack` of the region's inner interface is on it.
  double interface = 0;
  double slack = 0;
  std::array<double, 2> origin{};
  std::array<double, 2> cells_per_unit{};
  std::array<std::uint32_t, 2> cells{};
  /// Over this many cells a patch follows any wave of the region.
  std::uint32_t dense_cells = 0;
  /// Where its cells start among those of all sheets.
  std::size_t first_cell = 0;
  FieldScale scale;
};

/// A patch's error allows for the rounding of an angle whose two phi add up to this.
inline constexpr double most_patch_phi = 16;

/// Each point's radius, its signed angle and its cell, which is 0 outside every sheet. The outputs
/// need room for whole vectors.
void locate_points(std::span<const Sheet> sheets, double source_phi, std::span<const Point> points,
                   double* rho, double* angle, Index* cells);

}  // namespace creepwave
