#include "bodies/cylinder/layers/tuned_cylinder.hpp"

#include <fmt/format.h>

#include <numbers>

#include "bodies/shape.hpp"

namespace creepwave {
namespace {

Core core_of(const Cylinder& cylinder) {
  if (cylinder.core().is_perfect_conductor()) {
    return Core::conductor;
  }
  return cylinder.boundary() == Boundary::impedance ? Core::impedance : Core::penetrable;
}

}  // namespace

TunedCylinder::TunedCylinder(const Cylinder& cylinder, double frequency_hz)
    : radii(cylinder.interfaces()), media(radii.size() + 1), core(core_of(cylinder)) {
  tune(cylinder, frequency_hz);
}

void TunedCylinder::tune(const Cylinder& cylinder, double frequency_hz) {
  check_frequency_is_positive(frequency_hz);
  frequency = frequency_hz;
  wavenumber = 2 * std::numbers::pi * frequency / speed_of_light;
  check_body_size(radii.front(), frequency);
  const std::size_t with_medium = media.size() - (core == Core::conductor ? 1 : 0);
  for (std::size_t region = 1; region < with_medium; ++region) {
    media[region] = medium_within(cylinder.material_of(region), radii[region - 1], frequency);
  }
}

void check_radius(const TunedCylinder& body, double rho, const char* what) {
  check_distance(rho, body.frequency, what);
}

Site source_site(const Cylinder& cylinder, const TunedCylinder& body, double rho) {
  check_radius(body, rho, "the source");
  const std::size_t region = cylinder.region_at(rho);
  if (region >= body.field_regions()) {
    throw InputError(fmt::format(
        "the source at rho = {:g} m is inside {}; move it to rho = {:g} m or beyond", rho,
        body.core == Core::conductor ? "a perfect conductor"
                                     : "the impedance boundary, which has no field inside",
        body.radii.back()));
  }
  return {region, body.snapped(region, rho)};
}

}  // namespace creepwave
