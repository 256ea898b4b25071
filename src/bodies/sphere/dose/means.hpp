#pragma once

#include "bodies/sphere/dose/footprint.hpp"

namespace creepwave::sphere {

/// Of a square's centre, or of that of a cube's outer face. The latitude may pass a pole.
struct Stance {
  double radius;
  double longitude;
  double latitude;

  [[nodiscard]] LocalAxes axes() const;
};

/// A mean, with its absolute errors.
struct Measure {
  Stance stance;
  /// 0 where no cube holds the mass.
  double side = 0;
  double value = 0;
  /// Of norm 1.
  ComplexColumn drive = {};
  double of_currents = 0;
  double of_series = 0;
  double of_rule = 0;
  double of_cells = 0;
  double of_panels = 0;
  std::map<std::size_t, double> of_patches = {};

  [[nodiscard]] double error() const;
};

/// That of a square, or of a cube of the outermost tissue.
double usual_side(const Tissue& tissue, ExposureQuantity quantity);

/// Means of one quantity over a map. With several drives, each is that of the best sum of them.
/// Safe to share between threads.
class Means {
 public:
  /// `cells` are rough, and then fine. Both they and the map must outlive it. `nodes` are those of
  /// the rule, as for a Footprint.
  Means(const FieldMap& map, std::span<const NearCells, 2> cells, ExposureQuantity quantity,
        std::size_t nodes);

  [[nodiscard]] const FieldMap& map() const { return map_; }
  /// That of a cube may be far from this, where it holds much air.
  [[nodiscard]] double usual_side() const { return usual_side_; }

  /// A rough one is good to a percent.
  [[nodiscard]] double at(const Stance& stance, bool is_rough) const;
  [[nodiscard]] Measure measure(const Stance& stance) const;

 private:
  struct Best {
    double power;
    ComplexColumn drive;
  };

  [[nodiscard]] Cube cube_at(const Stance& stance) const;
  [[nodiscard]] double mass_in(const Cube& cube) const;
  [[nodiscard]] double divisor() const { return mass_ > 0 ? mass_ : usual_side_ * usual_side_; }
  [[nodiscard]] ComplexMatrix form_of(const Footprint& footprint) const;
  [[nodiscard]] Best best_in(const Cube& cube, std::size_t nodes, const NearCells& cells,
                             bool is_thorough) const;
  [[nodiscard]] Best best_inward(const Cube& cube, std::size_t nodes, ComplexColumn drive) const;

  const FieldMap& map_;
  const Scene& scene_;
  std::span<const NearCells, 2> cells_;
  double mass_;
  double usual_side_;
  std::size_t nodes_;
};

}  // namespace creepwave::sphere
