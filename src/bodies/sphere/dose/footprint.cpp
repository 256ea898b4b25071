#include "bodies/sphere/dose/footprint.hpp"

#include "numeric/gauss_rule.hpp"

namespace creepwave::sphere {
namespace {

using Across = Eigen::Matrix<double, patch_columns, 1>;

class Cubature {
 public:
  Cubature(const FieldMap& map, const Cube& cube, std::size_t nodes, const ComplexColumn* drive,
           Footprint& found)
      : map_(map), cube_(cube), rule_(gauss_rule(nodes)), drive_(drive), found_(found) {
    const double top = std::min(cube.face, map.scene().tissue.surface());
    for (const Feature& feature : map.scene().features) {
      const Vector3 own = components_in(cube.axes, feature.position);
      const double radius = length_of(own);
      const double rise = std::max(
          {0.0, radius - map.scene().tissue.surface(), own.x - top, top - cube.side - own.x});
      if (std::max({std::abs(own.y), std::abs(own.z), rise}) < 1.2 * cube.side) {
        near_.push_back({std::hypot(rise, feature.softness), own.y, own.z});
      }
    }
  }

  /// A square of the outer face, by its centre and half its side.
  void add_cell(double y, double z, double half) {
    if (is_too_wide(y, z, half)) {
      for (const double north : {z - half / 2, z + half / 2}) {
        add_cell(y - half / 2, north, half / 2);
        add_cell(y + half / 2, north, half / 2);
      }
      return;
    }
    for (std::size_t j = 0; j < rule_.nodes.size(); ++j) {
      for (std::size_t k = 0; k < rule_.nodes.size(); ++k) {
        const double area = half * half * rule_.weights[j] * rule_.weights[k];
        const double east = y + half * rule_.nodes[j];
        const double north = z + half * rule_.nodes[k];
        map_.is_surface() ? add_point(on_surface(east, north), 0, 0, area)
                          : add_column(east, north, area);
      }
    }
  }

 private:
  /// Lambert's azimuthal projection, which keeps areas.
  [[nodiscard]] Vector3 on_surface(double east, double north) const {
    const double square = (east * east + north * north) / (cube_.face * cube_.face);
    const double shrink = std::sqrt(1 - square / 4);
    return along(cube_.axes, {cube_.face * (1 - square / 2), shrink * east, shrink * north});
  }

  [[nodiscard]] bool is_too_wide(double y, double z, double half) const {
    // Of a cell's side, over its distance from a source.
    constexpr double most_aspect = 1.7;
    const double width =
        std::max(cube_.face, cube_.side) *
        map_.patches().width(map_.patches().locate(along(cube_.axes, {cube_.face, y, z})).patch);
    return half > 1e-5 * cube_.side &&
           (2 * half > 2 * width || std::ranges::any_of(near_, [&](Vector3 own) {
              const Vector3 gap{own.x, std::max(0.0, std::abs(own.y - y) - half),
                                std::max(0.0, std::abs(own.z - z) - half)};
              return 2 * half > most_aspect * length_of(gap);
            }));
  }

  /// Through the cube's depth, with a rule between each two panels' faces.
  void add_column(double east, double north, double area) {
    const double square = east * east + north * north;
    const Vector3 foot = along(cube_.axes, {0, east, north});
    for (std::size_t p = 0; p < map_.panels().size(); ++p) {
      const Panel& panel = map_.panels()[p];
      const double low = std::sqrt(std::max(0.0, panel.low * panel.low - square));
      const double high = std::sqrt(std::max(0.0, panel.high * panel.high - square));
      for (const auto& [start, end] : {std::array{low, high}, std::array{-high, -low}}) {
        const double from = std::max(start, cube_.face - cube_.side);
        const double half = (std::min(end, cube_.face) - from) / 2;
        if (half <= 0) {
          continue;
        }
        const GaussRule& rule = gauss_rule(
            std::max<std::size_t>(2, (panel.radii.size() + 2) * (rule_.nodes.size() + 2) / 16));
        for (std::size_t k = 0; k < rule.nodes.size(); ++k) {
          const double x = from + half * (1 + rule.nodes[k]);
          add_point(
              foot + x * cube_.axes[0], p,
              (2 * std::sqrt(x * x + square) - panel.low - panel.high) / (panel.high - panel.low),
              area * half * rule.weights[k]);
        }
      }
    }
  }

  /// `depth` is from -1 to 1 across the panel.
  void add_point(Vector3 position, std::size_t panel, double depth, double weight) {
    const Patches::Spot spot = map_.patches().locate(position);
    std::array<Eigen::Matrix<double, patch_nodes, 1>, 3> legendre;
    legendre_values(spot.x, {legendre[0].data(), patch_nodes});
    legendre_values(spot.y, {legendre[1].data(), patch_nodes});
    legendre_values(depth, {legendre[2].data(), patch_nodes});
    Across across;
    for (Eigen::Index k = 0; k < legendre[1].size(); ++k) {
      across.segment<patch_nodes>(k * legendre[0].size()) = legendre[1][k] * legendre[0];
    }
    if (drive_ != nullptr && inward_flow(spot.patch).col(0).dot(across) < 0) {
      return;
    }
    if (const std::array key{spot.patch, panel}; last_ == nullptr || key != last_key_) {
      last_key_ = key;
      last_ = &found_.moments[key];
      if (last_->size() == 0) {
        last_->setZero(patch_columns, std::ssize(map_.panels()[panel].radii));
      }
    }
    for (Eigen::Index k = 0; k < last_->cols(); ++k) {
      Across::Map(last_->col(k).data()) += (weight * legendre[2][k]) * across;
    }
  }

  const RealMatrix& inward_flow(std::size_t patch) {
    RealMatrix& terms = flows_[patch];
    if (terms.size() == 0) {
      terms = terms_of(map_.block(patch, 0).samples.density(*drive_));
    }
    return terms;
  }

  const FieldMap& map_;
  const Cube& cube_;
  const GaussRule& rule_;
  const ComplexColumn* drive_;
  Footprint& found_;
  /// Of the features close by: their distance from the cube's tissue along its depth, and where
  /// they are across it.
  std::vector<Vector3> near_;
  std::map<std::size_t, RealMatrix> flows_;
  std::array<std::size_t, 2> last_key_{};
  RealMatrix* last_ = nullptr;
};

}  // namespace

Footprint::Footprint(const FieldMap& map, const Cube& cube, std::size_t nodes,
                     const ComplexColumn* drive) {
  Cubature(map, cube, nodes, drive, *this).add_cell(0, 0, cube.side / 2);
}

}  // namespace creepwave::sphere
