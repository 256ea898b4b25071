// For a unit field F with G = 377 ohm H, each watt gives k0^3 (Im eps |F|^2 + Im mu |G|^2) in a
// cubic metre, and a flux of k0^2 Re (F x conj G).

#include "bodies/cylinder/absorption/density_map.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "bodies/cylinder/methods/quadrature/grid_field.hpp"
#include "bodies/cylinder/plans/quadrature_plan.hpp"
#include "bodies/cylinder/sources/point_wave.hpp"

namespace creepwave {
namespace {

/// The field's error varies slowly, and is probed at one node in so many along each axis.
constexpr std::size_t probe_step = 3;

std::size_t probe_of(std::size_t node) { return node / probe_step; }
std::size_t node_of(std::size_t probe, std::size_t nodes) {
  return std::min(probe * probe_step + 1, nodes - 1);
}

template <class Node>
std::vector<Node> probes_among(const std::vector<Node>& nodes) {
  std::vector<Node> probes(probe_of(nodes.size() - 1) + 1);
  for (std::size_t p = 0; p < probes.size(); ++p) {
    probes[p] = nodes[node_of(p, nodes.size())];
  }
  return probes;
}

FieldGrid grid_of(const Tissue& tissue, const MapAxes& axes) {
  FieldGrid grid{{}, axes[1].nodes(), axes[2].nodes()};
  for (const double rho : axes[0].nodes()) {
    grid.sites.push_back({std::max(tissue.first_region(), tissue.region_at(rho)), rho});
  }
  return grid;
}

QuadratureReach reach_over(const Exposed& exposed, const FieldGrid& grid) {
  std::vector<CurrentElement> corners;
  for (const Site site : grid.sites) {
    corners.push_back({site, grid.angles.front(), grid.heights.front()});
    corners.push_back({site, grid.angles.back(), grid.heights.back()});
  }
  return reach_between(exposed.waves.body(), exposed.antenna.currents.elements, corners);
}

class DensitySampler {
 public:
  DensitySampler(const Exposed& exposed, const MapAxes& axes)
      : exposed_(exposed),
        body_(exposed.waves.body()),
        currents_(exposed.antenna.currents),
        grid_(grid_of(exposed.tissue, axes)),
        probes_{probes_among(grid_.sites), probes_among(grid_.angles), probes_among(grid_.heights)},
        is_surface_(axes[0].size() == 1) {
    const bool magnetic = std::ranges::any_of(
        grid_.sites, [&](Site site) { return body_.media[site.region].permeability.imag() > 0; });
    components_ = {0, 1, 2};
    if (is_surface_) {
      components_ = {1, 2, 4, 5};
    } else if (magnetic) {
      components_ = {0, 1, 2, 3, 4, 5};
    }
    const QuadratureReach reach = reach_over(exposed, grid_);
    std::vector<Complex> rough = currents_.moments;
    for (std::size_t n = 0; n < exposed.antenna.change.size(); ++n) {
      rough[n] -= exposed.antenna.change[n];
    }
    fields_ = field_of(currents_.moments, grid_, reach, exposed.log_accuracy);
    changes_ = field_of(rough, probes_, reach, exposed.log_accuracy - quadrature_step);
    subtract_probed();
  }

  void fill(DensityMap& map) const {
    map.values.reserve(grid_.size());
    map.error_bounds.reserve(grid_.size());
    const std::size_t count = components_.size();
    std::array<Complex, 6> field{};
    for (std::size_t i = 0; i < grid_.sites.size(); ++i) {
      for (std::size_t j = 0; j < grid_.angles.size(); ++j) {
        for (std::size_t k = 0; k < grid_.heights.size(); ++k) {
          std::copy_n(&fields_[map.values.size() * count], count, field.begin());
          const Complex* change = &changes_[((probe_of(i) * probes_.angles.size() + probe_of(j)) *
                                                 probes_.heights.size() +
                                             probe_of(k)) *
                                            count];
          const auto [value, error_bound] =
              is_surface_
                  ? flux_of(field, change)
                  : absorbed_at({grid_.sites[i], grid_.angles[j], grid_.heights[k]}, field, change);
          map.values.push_back(value);
          map.error_bounds.push_back(error_bound);
        }
      }
    }
  }

 private:
  [[nodiscard]] std::vector<Complex> field_of(const std::vector<Complex>& moments,
                                              const FieldGrid& grid, const QuadratureReach& reach,
                                              double log_accuracy) const {
    return field_on_grid(plan_quadrature(exposed_.waves, reach, log_accuracy),
                         {currents_.kind, currents_.elements, {&moments, 1}}, grid, components_,
                         exposed_.threads);
  }

  void subtract_probed() {
    auto change = changes_.begin();
    for (std::size_t p = 0; p < probes_.size(); ++p) {
      const std::size_t k = node_of(p % probes_.heights.size(), grid_.heights.size());
      const std::size_t line = p / probes_.heights.size();
      const std::size_t j = node_of(line % probes_.angles.size(), grid_.angles.size());
      const std::size_t i = node_of(line / probes_.angles.size(), grid_.sites.size());
      const std::size_t node = (i * grid_.angles.size() + j) * grid_.heights.size() + k;
      for (std::size_t c = 0; c < components_.size(); ++c) {
        *change++ -= fields_[node * components_.size() + c];
      }
    }
  }

  [[nodiscard]] std::array<double, 2> flux_of(const std::array<Complex, 6>& field,
                                              const Complex* change) const {
    const auto size = [](const Complex* pair) {
      return std::sqrt(norm_of(pair[0]) + norm_of(pair[1]));
    };
    const double unit = body_.wavenumber * body_.wavenumber;
    return {
        unit * (times(field[1], std::conj(field[2])) - times(field[0], std::conj(field[3]))).real(),
        unit * (size(field.data()) * size(change + 2) + size(&field[2]) * size(change))};
  }

  /// Returns the factor that keeps the density finite within the capsule, and is 1 outside it.
  double add_own_wave(const CurrentElement& point, std::array<Complex, 6>& field) const {
    const PointCurrent from = cartesian(currents_.elements.front());
    const Vector3 offset = body_.wavenumber * (cartesian(point).offset - from.offset);
    const double c = std::cos(point.phi);
    const double s = std::sin(point.phi);
    add_wave(point_wave(body_.media[point.site.region], currents_.kind, from.direction, offset),
             currents_.moments.front(), {{{c, s, 0}, {-s, c, 0}, {0, 0, 1}}}, field);
    const double share = length_of(offset) / (body_.wavenumber * exposed_.antenna.capsule_radius);
    // The incomplete gamma function P(4, x), as in Ewald's sums. It leaves a Gaussian's detail.
    const double x = (exposed_.log_accuracy + 3) * share * share;
    return x < 0.01 ? (x * x) * (x * x) / 24 * (1 - 0.8 * x)
                    : 1 - std::exp(-x) * (1 + x * (1 + x / 2 * (1 + x / 3)));
  }

  [[nodiscard]] std::array<double, 2> absorbed_at(const CurrentElement& point,
                                                  std::array<Complex, 6>& field,
                                                  const Complex* change) const {
    const Medium& medium = body_.media[point.site.region];
    const std::array<double, 2> losses{medium.permittivity.imag(), medium.permeability.imag()};
    double unit = body_.wavenumber * body_.wavenumber * body_.wavenumber;
    if (point.site.region == currents_.elements.front().site.region && losses[0] + losses[1] > 0) {
      unit *= add_own_wave(point, field);
    }
    double value = 0;
    double changed = 0;
    for (std::size_t c = 0; c < components_.size(); ++c) {
      value += losses[c / 3] * norm_of(field[c]);
      changed += losses[c / 3] * norm_of(change[c]);
    }
    return {unit * value, unit * 2 * std::sqrt(value * changed)};
  }

  const Exposed& exposed_;
  const TunedCylinder& body_;
  const Currents& currents_;
  FieldGrid grid_;
  FieldGrid probes_;
  bool is_surface_;
  std::vector<std::size_t> components_;
  std::vector<Complex> fields_;
  /// At the probes, for less exact moments on a coarser quadrature.
  std::vector<Complex> changes_;
};

std::vector<double> hollowed(const Exposed& exposed, const DensityMap& map) {
  const double capsule = exposed.antenna.capsule_radius;
  const Site source = exposed.antenna.currents.elements.front().site;
  if (capsule == 0 || source.region < exposed.tissue.first_region()) {
    return {};
  }
  std::vector<double> values = map.values;
  auto value = values.begin();
  for (const double rho : map.axes[0].nodes()) {
    for (const double phi : map.axes[1].nodes()) {
      const double across = std::hypot(rho * std::cos(phi) - source.rho, rho * std::sin(phi));
      for (const double z : map.axes[2].nodes()) {
        *value++ *= across * across + z * z < capsule * capsule ? 0 : 1;
      }
    }
  }
  return values;
}

std::vector<double> roughness_of(const DensityMap& map, std::size_t axis) {
  const PanelAxis& own = map.axes[axis];
  const std::size_t stride = map.stride(axis);
  std::vector<double> sizes(own.size());
  for (std::size_t start = 0; start < map.terms.size(); start += stride) {
    double& size = sizes[start / stride % own.size()];
    for (std::size_t s = 0; s < stride; ++s) {
      size = std::max(size, std::abs(map.terms[start + s]));
    }
  }
  std::vector<double> shares;
  for (const PanelAxis::Panel& panel : own.panels()) {
    const double* last = &sizes[panel.first + panel.count - 1];
    shares.push_back(panel.count > 1 ? (last[0] + last[-1]) / (sizes[panel.first] + 1e-300) : 0);
  }
  return shares;
}

}  // namespace

bool map_is_in_reach(const Exposed& exposed, const MapAxes& axes) {
  constexpr std::size_t most_nodes = 1500000;
  constexpr double most_seconds = 60;
  const FieldGrid grid = grid_of(exposed.tissue, axes);
  const Currents& currents = exposed.antenna.currents;
  return grid.size() <= most_nodes &&
         grid_seconds(
             plan_quadrature(exposed.waves, reach_over(exposed, grid), exposed.log_accuracy),
             {currents.kind, currents.elements, {&currents.moments, 1}}, grid) < most_seconds;
}

DensityMap map_density(const Exposed& exposed, MapAxes axes) {
  DensityMap map{std::move(axes), {}, {}, {}, {}, {}};
  DensitySampler(exposed, map.axes).fill(map);
  map.terms = map.values;
  map.hollow_terms = hollowed(exposed, map);
  for (std::size_t axis = 0; axis < 3; ++axis) {
    map.axes[axis].analyse(map.terms, map.stride(axis));
    map.axes[axis].analyse(map.error_bounds, map.stride(axis));
    map.axes[axis].analyse(map.hollow_terms, map.stride(axis));
  }
  for (std::size_t axis = 0; axis < 3; ++axis) {
    map.roughness[axis] = roughness_of(map, axis);
  }
  return map;
}

}  // namespace creepwave
