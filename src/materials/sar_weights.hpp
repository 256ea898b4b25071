#pragma once

#include "creepwave/dipole.hpp"
#include "creepwave/material.hpp"

namespace creepwave {

/// The SAR in W/kg of a peak E of 1 V/m, and of a peak H of 1 A/m.
struct SarWeights {
  double electric = 0;
  double magnetic = 0;
};

/// Throws InputError if the material has loss and no density.
SarWeights sar_weights(const Material& material, double frequency);

/// In W/kg. Zero without loss, even where the field is not finite.
double local_sar(const Material& material, double frequency, const DipoleField& field);

}  // namespace creepwave
