#pragma once

#include <memory>
#include <optional>

#include "antennas/board/integrals/volume.hpp"

namespace creepwave::board {

/// All that sets a board's unknowns.
struct MeshPlan {
  /// How often the cells have been halved. Negative for a board that needs larger ones to fit.
  int halvings = 0;
  std::shared_ptr<const Surface> surface;
  std::vector<Counts> orders;
  /// Of the smooth fields in the media, in half waves a metre.
  double density = 0;
  /// As OuterFields takes it.
  int detail = 0;

  [[nodiscard]] std::vector<SmoothFields> smooth_fields() const;
};

/// What its fine unknowns add to the coarse ones.
struct MeshIndicators {
  /// For each cell, along s and along t.
  std::vector<std::array<double, 2>> cells;
  double smooth_fields = 0;
};

/// What the smooth fields leave out falls slowly. It is at most this, times what the finest add,
/// and over the margin of the cells' error.
inline constexpr double smooth_field_margin = 4;

/// Of the memory that solving a mesh may take.
inline constexpr double most_bytes = 1.75e9;

/// The cells for wavenumbers up to `highest`.
std::shared_ptr<const Surface> surface_for(const Layout& layout, double highest, int halvings);

/// Whether it fits or not. A wavenumber of 0 stands for any that is low.
MeshPlan coarsest_plan(const Layout& layout, double highest);
/// Throws InputError if no mesh of the board fits in the memory.
MeshPlan first_plan(const Layout& layout, double highest);
bool fits_in_memory(const Layout& layout, double highest, const MeshPlan& plan,
                    double bytes = most_bytes);
/// Nothing if no finer one fits.
std::optional<MeshPlan> finer_plan(const Layout& layout, double highest, const MeshPlan& plan,
                                   const MeshIndicators& indicators);

}  // namespace creepwave::board
