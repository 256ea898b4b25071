#include "bodies/cylinder/methods/quadrature/enclosing_grid.hpp"

#include <algorithm>

namespace creepwave {
namespace {

template <class Value, class Pick>
std::vector<Value> distinct_values(std::span<const CurrentElement> points, const Pick& pick) {
  std::vector<Value> values(points.size());
  std::ranges::transform(points, values.begin(), pick);
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

}  // namespace

EnclosingGrid::EnclosingGrid(std::span<const CurrentElement> points)
    : points_(points),
      radii_(
          distinct_values<double>(points, [](const CurrentElement& own) { return own.site.rho; })),
      grid_{{},
            distinct_values<double>(points, &CurrentElement::phi),
            distinct_values<double>(points, &CurrentElement::z)} {
  for (const double rho : radii_) {
    grid_.sites.push_back({points.front().site.region, rho});
  }
}

double EnclosingGrid::seconds(const SpectralQuadrature& quadrature,
                              const CurrentLayout& layout) const {
  // Both bound the memory.
  const bool fits =
      grid_.size() < 300'000 && grid_.angles.size() * quadrature.orders().nodes.size() < 4'000'000;
  return fits ? grid_seconds(quadrature, layout, grid_) : HUGE_VAL;
}

std::vector<std::array<Complex, 6>> EnclosingGrid::fields(const SpectralQuadrature& quadrature,
                                                          const CurrentLayout& layout,
                                                          int threads) const {
  constexpr std::array<std::size_t, 6> components{0, 1, 2, 3, 4, 5};
  const std::vector<Complex> all = field_on_grid(quadrature, layout, grid_, components, threads);
  const auto index_in = [](const std::vector<double>& values, double value) {
    return static_cast<std::size_t>(std::ranges::lower_bound(values, value) - values.begin());
  };
  std::vector<std::array<Complex, 6>> found(points_.size());
  for (std::size_t p = 0; p < found.size(); ++p) {
    const std::size_t line = index_in(radii_, points_[p].site.rho) * grid_.angles.size() +
                             index_in(grid_.angles, points_[p].phi);
    std::copy_n(&all[6 * (line * grid_.heights.size() + index_in(grid_.heights, points_[p].z))], 6,
                found[p].begin());
  }
  return found;
}

}  // namespace creepwave
