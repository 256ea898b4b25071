#include "exposure/tissue.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "numeric/constants.hpp"

namespace creepwave {
namespace {

/// Of the part of a disc that has |y| below `half`, and x above `least`.
double area_beyond(double radius, double half, double least) {
  if (least < 0) {
    return 2 * area_beyond(radius, half, 0) - area_beyond(radius, half, -least);
  }
  if (least >= radius) {
    return 0;
  }
  const double y = std::min(half, std::sqrt((radius - least) * (radius + least)));
  const double x = std::sqrt((radius - y) * (radius + y));
  return y * (x - 2 * least) + radius * radius * std::atan2(y, x);
}

}  // namespace

double cube_mass(ExposureQuantity quantity) {
  if (quantity == ExposureQuantity::sar_1g) {
    return 1e-3;
  }
  return quantity == ExposureQuantity::sar_10g ? 1e-2 : 0;
}

double square_side(ExposureQuantity quantity) {
  return quantity == ExposureQuantity::apd_1cm2 ? 0.01 : 0.02;
}

Tissue::Tissue(const Cylinder& body, double frequency)
    : radii_(body.interfaces()), densities_(radii_.size() + 1) {
  const auto lack = [](const Material& material) {
    return InputError(
        fmt::format("exposure needs the density of {}; give it in kg/m^3, as in density=1050",
                    material.name()));
  };
  for (std::size_t region = 1; region <= radii_.size(); ++region) {
    const Material& material = body.material_of(region);
    if (material.is_perfect_conductor()) {
      bottom_ = radii_.back();
    } else if (material.density()) {
      densities_[region] = *material.density();
      first_ = first_ == 0 ? region : first_;
    } else if (first_ > 0 && (material.permittivity(frequency) != 1.0 ||
                              material.permeability(frequency) != 1.0)) {
      throw lack(material);
    }
  }
  if (first_ == 0) {
    throw body.core().is_perfect_conductor()
        ? InputError(
              "exposure needs tissue, but no layer over the conductor has a density; give "
              "one in kg/m^3, as in density=1050")
        : lack(body.core());
  }
}

void Tissue::check_room(ExposureQuantity quantity) const {
  const double mass = cube_mass(quantity);
  if (mass > 0 && !(mass_in(surface(), largest_side()) >= mass)) {
    throw InputError(fmt::format(
        "the body is too small for {}: the largest cube that its radius of {:.3g} mm has room for "
        "holds {:.3g} g of tissue",
        to_string(quantity), 1e3 * surface(), 1e3 * mass_in(surface(), largest_side())));
  }
  if (mass == 0 && square_side(quantity) > 2 * pi * surface()) {
    throw InputError(
        fmt::format("the body is too small for {}: it is {:.3g} mm round, and the square's side is "
                    "{:g} mm",
                    to_string(quantity), 2e3 * pi * surface(), 1e3 * square_side(quantity)));
  }
}

std::size_t Tissue::region_at(double rho) const {
  return static_cast<std::size_t>(
      std::ranges::count_if(radii_, [rho](double radius) { return rho < radius; }));
}

double Tissue::least_density() const {
  return std::ranges::min(densities_, {},
                          [](double density) { return density > 0 ? density : HUGE_VAL; });
}

double Tissue::mass_in(double face, double side) const {
  double sum = 0;
  for (std::size_t i = first_ - 1; i < radii_.size(); ++i) {
    sum += (densities_[i + 1] - densities_[i]) *
           (area_beyond(radii_[i], side / 2, face - side) - area_beyond(radii_[i], side / 2, face));
  }
  return side * sum;
}

}  // namespace creepwave
