#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "bodies/cylinder/layers/interface_rounding.hpp"
#include "creepwave/body.hpp"

namespace creepwave {
namespace {

constexpr std::size_t most_layers = 64;

std::vector<double> interface_radii(double radius, const std::vector<Layer>& layers) {
  if (!std::isfinite(radius) || radius <= 0) {
    throw InputError(fmt::format("the radius is {} m; it must be positive and finite", radius));
  }
  std::vector<double> radii{radius};
  long double depth = 0;  // keeps the sum of 64 thicknesses within one rounding
  for (const Layer& layer : layers) {
    if (!std::isfinite(layer.thickness) || layer.thickness <= 4 * interface_rounding * radius) {
      throw InputError(fmt::format(
          "layer {} is {} m thick; a thickness must be finite and above {:.1e} of the radius",
          radii.size(), layer.thickness, 4 * interface_rounding));
    }
    if (layer.material.is_perfect_conductor()) {
      throw InputError(
          fmt::format("layer {} is a perfect conductor, which hides all below it; make it the core",
                      radii.size()));
    }
    depth += layer.thickness;
    radii.push_back(static_cast<double>(radius - depth));
  }
  if (radii.back() <= 4 * interface_rounding * radius) {
    throw InputError(fmt::format(
        "the layers are {:g} m thick in all, which leaves no core in a body of radius {:g} m",
        static_cast<double>(depth), radius));
  }
  return radii;
}

}  // namespace

Cylinder::Cylinder(double radius, Material core, std::vector<Layer> layers, Boundary boundary)
    : core_(std::move(core)), layers_(std::move(layers)), boundary_(boundary) {
  if (layers_.size() > most_layers) {
    throw InputError(fmt::format("{} layers; the limit is {}", layers_.size(), most_layers));
  }
  if (boundary_ == Boundary::impedance && !layers_.empty()) {
    throw InputError(
        "the impedance boundary is that of a homogeneous body; use the exact one with layers");
  }
  interfaces_ = interface_radii(radius, layers_);
}

std::size_t Cylinder::region_at(double rho) const {
  const double lifted = rho + interface_rounding * radius();
  std::size_t region = 0;
  while (region < interfaces_.size() && lifted < interfaces_[region]) {
    ++region;
  }
  return region;
}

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
