#pragma once

#include "bodies/shape.hpp"
#include "bodies/sphere/geometry.hpp"

namespace creepwave::sphere {

class SphereShape final : public BodyShape {
 public:
  using BodyShape::BodyShape;

  [[nodiscard]] std::size_t region_at(Point3 point) const override;
  [[nodiscard]] double room_at(Point3 point) const override;
  [[nodiscard]] double height_of(Point3 place, Vector3 offset) const override;
  [[nodiscard]] double least_height(Point3 place, Vector3 offset, Vector3 step) const override;
  /// Nothing that a sphere scatters from afar is singular, but it varies over such a distance.
  [[nodiscard]] double distance_to_focus(Point3 point) const override { return radius_of(point); }
  [[nodiscard]] Point3 representative(Point3 place) const override;
  [[nodiscard]] bool coincide(Point3 a, Point3 b) const override;
  [[nodiscard]] double mass_in_cube(std::span<const double> densities, double face,
                                    double side) const override;

  [[nodiscard]] Vector3 offset_of(Point3 place, Point3 point) const override;
  [[nodiscard]] Point3 point_at(Point3 place, Vector3 offset) const override;
  [[nodiscard]] std::array<Vector3, 3> axes_at(Point3 place, Point3 point) const override;
  [[nodiscard]] std::array<Vector3, 3> field_axes(Point3 place, Point3 point) const override;
  [[nodiscard]] bool is_bounded() const override { return true; }
  [[nodiscard]] double radius_of(Point3 place) const override;
  [[nodiscard]] Point3 at_radius(Point3 place, double radius) const override;

  void check_frequency(double frequency) const override;
  [[nodiscard]] std::unique_ptr<const BodyResponse> response(double frequency,
                                                             const Options& options) const override;
  [[nodiscard]] std::shared_ptr<const LitBody> lit_by(const ObliqueWave& wave, double frequency,
                                                      const Options& options) const override;
};

}  // namespace creepwave::sphere
