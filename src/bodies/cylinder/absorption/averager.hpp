#pragma once

#include <optional>
#include <vector>

#include "bodies/cylinder/absorption/capsule_table.hpp"
#include "bodies/cylinder/absorption/cube_rules.hpp"
#include "bodies/cylinder/absorption/density_map.hpp"

namespace creepwave {

/// A mean, with its absolute errors.
struct MeasuredMean {
  Point3 place;
  double value = 0;
  double side = 0;
  /// From the fields, and from the rules over the cube.
  double field_error = 0;
  double rule_error = 0;
  /// From each panel of each axis.
  std::array<std::vector<double>, 3> panel_errors;

  [[nodiscard]] double error() const;
};

/// Means of a map over cubes or squares, at places that count as the map's. It remembers the last,
/// so places that differ only in z cost little. For one thread.
class Averager {
 public:
  /// Both must outlive it. Its rules have about `nodes` more than the map needs.
  Averager(const Exposed& exposed, const DensityMap& map, ExposureQuantity quantity,
           std::size_t nodes);

  [[nodiscard]] const DensityMap& map() const { return map_; }
  [[nodiscard]] bool has_capsule() const { return capsule_ > 0; }
  /// 0 where no cube holds the mass.
  double side_at(Point3 place, bool is_rough = false);
  /// A rough one takes the hollow terms, if there are any.
  double mean(Point3 place, bool is_rough = false);
  /// With finer rules.
  MeasuredMean measure(Point3 place);

 private:
  /// The sum of a measure's terms, the same by axis and polynomial, and its sum over the error
  /// bounds.
  struct Tally {
    double sum = 0;
    std::array<std::vector<double>, 3> terms;
    double error_bound = 0;
  };

  /// The corners of a cube from the capsule's centre; nothing if they do not meet.
  [[nodiscard]] std::optional<std::array<Vector3, 2>> box_round_capsule(Point3 place,
                                                                        double side) const;
  [[nodiscard]] double mass_in(Point3 place, double side, bool is_rough) const;
  [[nodiscard]] double solve_side(Point3 place, bool is_rough) const;
  [[nodiscard]] std::vector<SectionArc> arcs_of(double face, double side, std::size_t nodes) const;
  /// Of each polynomial of the radius and the angle.
  void weigh_section(std::span<const SectionArc> arcs, double phi);
  /// From the table.
  double in_capsule(Point3 place, double side);
  /// From the map, for the last cube and an empty tally.
  void take_capsule(Point3 place, std::size_t nodes, Tally& tally);
  /// Their x points toward the angle `phi`.
  void take_columns(std::span<const BallColumn> columns, double phi, Tally& tally);
  /// For the polynomials `i` and `j` with this weight, and the present weights of the height.
  void add_column(std::size_t i, std::size_t j, double weight, Tally& tally) const;

  const DensityMap& map_;
  const Tissue& tissue_;
  double mass_;
  double square_side_;
  std::size_t nodes_;
  /// 0 for an antenna outside the tissue.
  double capsule_;
  Site source_;

  std::array<AxisWeights, 3> weights_;
  std::vector<double> section_;
  /// For the last place.
  Point3 last_{-1, 0, 0};
  double side_ = 0;
  bool was_rough_ = false;
  std::vector<SectionArc> arcs_;
  /// The coefficients in z of the integral over the section.
  std::vector<double> line_;

  std::optional<CapsuleTable> table_;
  double in_whole_capsule_ = 0;
  std::optional<Tally> whole_capsule_;
};

}  // namespace creepwave
