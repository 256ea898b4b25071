#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "creepwave/body.hpp"

namespace creepwave {

class BodyShape;
struct Point3;

/// A body of any shape, or none. Immutable, cheap to copy.
class AnyBody {
 public:
  AnyBody(const Cylinder& cylinder);

  /// Free space. Places and local axes are those of a cylinder along z.
  static AnyBody none();
  /// "none", or one of named_body's.
  static AnyBody named(std::string_view name);
  /// About the origin, with arguments as for a Cylinder. An antenna's local rho, phi and z point
  /// outward, east and north. Places stay cylindrical, as do the components of a field.
  static AnyBody sphere(double radius, const Material& core, const std::vector<Layer>& layers = {});

  [[nodiscard]] bool is_sphere() const;
  /// From the centre of a sphere, and otherwise from the axis.
  [[nodiscard]] double radius_of(Point3 place) const;
  /// Straight above or below `place`, at another such radius.
  [[nodiscard]] Point3 at_radius(Point3 place, double radius) const;

  /// The outer radius of each layer, then of the core. Free space has none.
  [[nodiscard]] const std::vector<double>& interfaces() const;
  /// 0 is the air outside, 1 the outer layer, and `interfaces().size()` the core.
  [[nodiscard]] const Material& material_of(std::size_t region) const;

  /// Throws InputError if the body is past a limit somewhere from `lowest` to `highest` Hz.
  /// Returns its materials' warnings.
  [[nodiscard]] std::vector<std::string> check_band(double lowest, double highest) const;

  /// For line sources and plane waves from `lowest` to `highest` Hz: the body itself, or for free
  /// space a thin rod of air. Throws InputError for a sphere.
  [[nodiscard]] Cylinder as_cylinder(double lowest, double highest) const;

 private:
  explicit AnyBody(std::shared_ptr<const BodyShape> shape) : shape_(std::move(shape)) {}
  friend const BodyShape& shape_of(const AnyBody& body) { return *body.shape_; }
  std::shared_ptr<const BodyShape> shape_;
};

}  // namespace creepwave
