#include "bodies/cylinder/layers/tuned_cylinder.hpp"

#include <fmt/format.h>

#include <numbers>

#include "bodies/shape.hpp"

namespace creepwave {
namespace {

constexpr double smallest_size = 1e-6;
constexpr double largest_size = 1e4;
constexpr double largest_distance = 1e6;
/// Lets a size typed at a limit through, whichever way it rounds.
constexpr double limit_slack = 1 + 1e-12;

Complex refractive_index(Complex permittivity, Complex permeability) {
  const Complex square = permittivity * permeability;
  const double larger = std::sqrt((std::sqrt(std::norm(square)) + std::abs(square.real())) / 2);
  const double smaller = square.imag() / (2 * larger);
  return square.real() < 0 ? Complex(smaller, larger) : Complex(larger, smaller);
}

/// The recurrence for J takes min(|k a|, 10 |k a| / sqrt(Im k a)) steps.
void check_medium(const Material& material, const Medium& medium, Complex argument) {
  const auto within = [](Complex value, double low, double high) {
    return std::norm(value) >= low * low && std::norm(value) <= high * high;
  };
  if (!within(medium.permittivity, 1e-6, 1e24) || !within(medium.permeability, 1e-6, 1e9)) {
    throw InputError(fmt::format(
        "{} has a relative permittivity of size {:g} and permeability of size {:g}; the limits are "
        "1e-6 to 1e24 and 1e-6 to 1e9 (for a perfect conductor use pec)",
        material.name(), std::abs(medium.permittivity), std::abs(medium.permeability)));
  }
  if (std::norm(argument) > 1e14 && std::norm(argument) > 1e12 * argument.imag()) {
    throw InputError(fmt::format(
        "{} is too many wavelengths across: |k| times its radius is {:g}, and the limit is 1e7, or "
        "1e6 sqrt(Im k radius) if that is more (for a perfect conductor use pec)",
        material.name(), std::abs(argument)));
  }
}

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
  if (size() * limit_slack < smallest_size || size() > largest_size * limit_slack) {
    throw InputError(fmt::format(
        "k0 a is {:g} for a radius of {:g} m at {:g} Hz; the limits are 1e-6 and 1e4, so change "
        "the frequency or the radius",
        size(), radii.front(), frequency));
  }
  const std::size_t with_medium = media.size() - (core == Core::conductor ? 1 : 0);
  for (std::size_t region = 1; region < with_medium; ++region) {
    const Material& material = cylinder.material_of(region);
    Medium& medium = media[region];
    medium.permittivity = material.permittivity(frequency);
    medium.permeability = material.permeability(frequency);
    medium.index = refractive_index(medium.permittivity, medium.permeability);
    check_medium(material, medium, argument(region, radii[region - 1]));
  }
}

void check_radius(const TunedCylinder& body, double rho, const char* what) {
  if (!std::isfinite(rho) || rho < 0) {
    throw InputError(
        fmt::format("{} is at rho = {} m; a radius must be finite and not negative", what, rho));
  }
  if (body.wavenumber * rho > largest_distance * limit_slack) {
    throw InputError(
        fmt::format("{} is at rho = {:g} m, where k0 rho is {:g} at {:g} Hz; the limit is 1e6, so "
                    "move it nearer",
                    what, rho, body.wavenumber * rho, body.frequency));
  }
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
