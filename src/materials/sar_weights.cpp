#include "materials/sar_weights.hpp"

#include <fmt/format.h>

#include "numeric/constants.hpp"
#include "numeric/dual.hpp"

namespace creepwave {

SarWeights sar_weights(const Material& material, double frequency) {
  if (material.is_perfect_conductor()) {
    return {};
  }
  const double electric_loss = vacuum_permittivity * material.permittivity(frequency).imag();
  const double magnetic_loss = vacuum_permeability * material.permeability(frequency).imag();
  if (electric_loss == 0 && magnetic_loss == 0) {
    return {};
  }
  const std::optional<double> density = material.density();
  if (!density) {
    throw InputError(fmt::format(
        "SAR needs the density of {}; give it in kg/m^3, as in density=1050", material.name()));
  }
  const double scale = pi * frequency / *density;
  return {scale * electric_loss, scale * magnetic_loss};
}

double local_sar(const Material& material, double frequency, const DipoleField& field) {
  const auto [electric, magnetic] = sar_weights(material, frequency);
  if (electric == 0 && magnetic == 0) {
    return 0;
  }
  const auto squared = [](const auto& v) { return norm_of(v[0]) + norm_of(v[1]) + norm_of(v[2]); };
  return electric * squared(field.e) + magnetic * squared(field.h);
}

}  // namespace creepwave
