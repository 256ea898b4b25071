#pragma once

#include "bodies/response.hpp"

namespace creepwave {

/// No body at all.
class FreeSpace final : public BodyShape {
 public:
  /// With the local axes of `former`, if there is one, which must outlive it.
  explicit FreeSpace(const BodyShape* former = nullptr) : BodyShape({}, {}), former_(former) {}

  [[nodiscard]] std::size_t region_at(Point3 /*point*/) const override { return 0; }
  [[nodiscard]] double room_at(Point3 /*point*/) const override { return HUGE_VAL; }
  [[nodiscard]] double height_of(Point3 /*place*/, Vector3 /*offset*/) const override {
    return HUGE_VAL;
  }
  [[nodiscard]] double least_height(Point3 /*place*/, Vector3 /*offset*/,
                                    Vector3 /*step*/) const override {
    return HUGE_VAL;
  }
  [[nodiscard]] double distance_to_focus(Point3 /*point*/) const override { return HUGE_VAL; }
  [[nodiscard]] Point3 representative(Point3 /*place*/) const override { return {}; }
  [[nodiscard]] bool coincide(Point3 a, Point3 b) const override;
  [[nodiscard]] double mass_in_cube(std::span<const double> /*densities*/, double /*face*/,
                                    double /*side*/) const override {
    return 0;
  }

  [[nodiscard]] Vector3 offset_of(Point3 place, Point3 point) const override {
    return former_ != nullptr ? former_->offset_of(place, point)
                              : BodyShape::offset_of(place, point);
  }
  [[nodiscard]] Point3 point_at(Point3 place, Vector3 offset) const override {
    return former_ != nullptr ? former_->point_at(place, offset)
                              : BodyShape::point_at(place, offset);
  }
  [[nodiscard]] std::array<Vector3, 3> axes_at(Point3 place, Point3 point) const override {
    return former_ != nullptr ? former_->axes_at(place, point) : BodyShape::axes_at(place, point);
  }
  [[nodiscard]] std::array<Vector3, 3> field_axes(Point3 place, Point3 point) const override {
    return former_ != nullptr ? former_->field_axes(place, point) : axes_at(place, point);
  }

  void check_frequency(double frequency) const override;
  [[nodiscard]] std::unique_ptr<const BodyResponse> response(double frequency,
                                                             const Options& options) const override;

 private:
  const BodyShape* former_;
};

}  // namespace creepwave
