#pragma once

#include <span>
#include <vector>

#include "bodies/cylinder/methods/quadrature/current_layout.hpp"
#include "bodies/cylinder/methods/quadrature/spectral_quadrature.hpp"

namespace creepwave {

/// Every point that has one of each. Angles and heights count as those of the currents.
struct FieldGrid {
  std::vector<Site> sites;
  std::vector<double> angles;
  std::vector<double> heights;

  [[nodiscard]] std::size_t size() const { return sites.size() * angles.size() * heights.size(); }
};

/// The field of the layout's one set of moments, without its own wave in its own region. By site,
/// angle, height and then `components`, which count as in UnitDipole.
std::vector<Complex> field_on_grid(const SpectralQuadrature& quadrature,
                                   const CurrentLayout& layout, const FieldGrid& grid,
                                   std::span<const std::size_t> components, int threads);

/// About what that takes on one core.
double grid_seconds(const SpectralQuadrature& quadrature, const CurrentLayout& layout,
                    const FieldGrid& grid);

}  // namespace creepwave
