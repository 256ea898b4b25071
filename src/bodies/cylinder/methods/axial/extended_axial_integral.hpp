#pragma once

#include "bodies/cylinder/methods/axial/axial_integral.hpp"
#include "bodies/cylinder/methods/radiation/radiation.hpp"

namespace creepwave {

// The double-double halves of integrate_axial and integrate_radiation. They are compiled apart for
// a parallel build, and together since they share the body's response.

void integrate_axial_extended(const DipoleJob& job, const std::optional<SpectralWindow>& window,
                              std::span<UnitDipoleField> fields);

RadiationIntegral radiated_extended(const RadiationJob& job);

}  // namespace creepwave
