#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "bodies/layering.hpp"
#include "creepwave/body.hpp"

namespace creepwave {
Cylinder::Cylinder(double radius, Material core, std::vector<Layer> layers, Boundary boundary)
    : core_(std::move(core)), layers_(std::move(layers)), boundary_(boundary) {
  if (boundary_ == Boundary::impedance && !layers_.empty()) {
    throw InputError(
        "the impedance boundary is that of a homogeneous body; use the exact one with layers");
  }
  interfaces_ = interface_radii(radius, layers_);
}

std::size_t Cylinder::region_at(double rho) const { return region_among(interfaces_, rho); }

const Material& Cylinder::material_of(std::size_t region) const {
  static const Material air = Material::air();
  if (region > layers_.size() + 1) {
    throw InputError(fmt::format("no region {}; the core is {}", region, layers_.size() + 1));
  }
  if (region == 0) {
    return air;
  }
  return region <= layers_.size() ? layers_[region - 1].material : core_;
}

}  // namespace creepwave
