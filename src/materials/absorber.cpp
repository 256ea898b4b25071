#include "materials/absorber.hpp"

#include <fmt/format.h>

#include "numeric/constants.hpp"

namespace creepwave {

double Absorber::sar(double e_squared, double h_squared) const {
  return pi * frequency * (electric_loss * e_squared + magnetic_loss * h_squared) / density;
}

std::optional<Absorber> absorber_of(const Material& material, double frequency) {
  if (material.is_perfect_conductor()) {
    return std::nullopt;
  }
  const double electric_loss = vacuum_permittivity * material.permittivity(frequency).imag();
  const double magnetic_loss = vacuum_permeability * material.permeability(frequency).imag();
  if (electric_loss == 0 && magnetic_loss == 0) {
    return std::nullopt;
  }
  const std::optional<double> density = material.density();
  if (!density) {
    throw InputError(fmt::format(
        "SAR needs the density of {}; give it in kg/m^3, as in density=1050", material.name()));
  }
  return Absorber{frequency, electric_loss, magnetic_loss, *density};
}

}  // namespace creepwave
