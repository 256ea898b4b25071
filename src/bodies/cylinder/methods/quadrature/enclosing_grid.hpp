#pragma once

#include <array>
#include <span>
#include <vector>

#include "bodies/cylinder/methods/quadrature/grid_field.hpp"

namespace creepwave {

/// The least grid that holds some points of one region, which must outlive it.
class EnclosingGrid {
 public:
  explicit EnclosingGrid(std::span<const CurrentElement> points);

  [[nodiscard]] bool is_section() const { return grid_.heights.size() == 1; }
  /// Infinite if it would take too much memory.
  [[nodiscard]] double seconds(const SpectralQuadrature& quadrature,
                               const CurrentLayout& layout) const;
  /// As field_at_points.
  [[nodiscard]] std::vector<std::array<Complex, 6>> fields(const SpectralQuadrature& quadrature,
                                                           const CurrentLayout& layout,
                                                           int threads) const;

 private:
  std::span<const CurrentElement> points_;
  std::vector<double> radii_;
  FieldGrid grid_;
};

}  // namespace creepwave
