#include "bodies/layering.hpp"

#include <fmt/format.h>

#include <cmath>

#include "numeric/constants.hpp"

namespace creepwave {
namespace {

constexpr std::size_t most_layers = 64;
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

double times_wavenumber(double length, double frequency) {
  return 2 * pi * frequency / speed_of_light * length;
}

}  // namespace

std::vector<double> interface_radii(double radius, const std::vector<Layer>& layers) {
  if (layers.size() > most_layers) {
    throw InputError(fmt::format("{} layers; the limit is {}", layers.size(), most_layers));
  }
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

void check_body_size(double radius, double frequency) {
  const double size = times_wavenumber(radius, frequency);
  if (size * limit_slack < smallest_size || size > largest_size * limit_slack) {
    throw InputError(fmt::format(
        "k0 a is {:g} for a radius of {:g} m at {:g} Hz; the limits are 1e-6 and 1e4, so change "
        "the frequency or the radius",
        size, radius, frequency));
  }
}

Medium medium_within(const Material& material, double radius, double frequency) {
  Medium medium{material.permittivity(frequency), material.permeability(frequency)};
  medium.index = refractive_index(medium.permittivity, medium.permeability);
  check_medium(material, medium, times_wavenumber(radius, frequency) * medium.index);
  return medium;
}

void check_distance(double rho, double frequency, const char* what) {
  if (!std::isfinite(rho) || rho < 0) {
    throw InputError(
        fmt::format("{} is at rho = {} m; a radius must be finite and not negative", what, rho));
  }
  if (times_wavenumber(rho, frequency) > largest_distance * limit_slack) {
    throw InputError(
        fmt::format("{} is at rho = {:g} m, where k0 rho is {:g} at {:g} Hz; the limit is 1e6, so "
                    "move it nearer",
                    what, rho, times_wavenumber(rho, frequency), frequency));
  }
}

}  // namespace creepwave
