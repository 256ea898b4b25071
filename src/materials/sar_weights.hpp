#pragma once

#include "creepwave/material.hpp"

namespace creepwave {

/// The SAR in W/kg of a peak E of 1 V/m, and of a peak H of 1 A/m.
struct SarWeights {
  double electric = 0;
  double magnetic = 0;
};

/// Throws InputError if the material has loss and no density.
SarWeights sar_weights(const Material& material, double frequency);

}  // namespace creepwave
