#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "creepwave/material.hpp"

namespace creepwave {

struct Layer {
  Material material;
  double thickness;
};

enum class Boundary {
  exact,
  /// The surface impedance of a flat half-space, Ellis's (8e). There is no field inside.
  impedance,
};

/// An infinite circular cylinder along z, in free space.
class Cylinder {
 public:
  /// `radius` is the outer one; `layers`, at most 64, run from the outside in.
  Cylinder(double radius, Material core, std::vector<Layer> layers = {},
           Boundary boundary = Boundary::exact);

  [[nodiscard]] double radius() const { return interfaces_.front(); }
  [[nodiscard]] const Material& core() const { return core_; }
  [[nodiscard]] const std::vector<Layer>& layers() const { return layers_; }
  [[nodiscard]] Boundary boundary() const { return boundary_; }

  /// The outer radius of each layer, then of the core.
  [[nodiscard]] const std::vector<double>& interfaces() const { return interfaces_; }

  /// 0 is the air outside, 1 the outer layer, and `layers().size() + 1` the core.
  /// A point on an interface, to within rounding, belongs to the outer side.
  [[nodiscard]] std::size_t region_at(double rho) const;
  [[nodiscard]] const Material& material_of(std::size_t region) const;

 private:
  Material core_;
  std::vector<Layer> layers_;
  Boundary boundary_;
  std::vector<double> interfaces_;
};

/// "torso", "arm" or "head": layers of tissue with typical adult dimensions.
Cylinder named_body(std::string_view name);

}  // namespace creepwave
