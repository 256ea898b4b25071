#pragma once

#include "methods/axial/axial_integral.hpp"

namespace creepwave {

// The double-double halves of integrate_dipole and radiated_by_dipole, compiled apart for a
// parallel build.

void integrate_dipole_extended(const DipoleProblem& dipole,
                               std::span<const DipoleObserver> observers, double nepers,
                               int threads, std::span<UnitDipoleField> fields);

RadiatedPower radiated_by_dipole_extended(const DipoleProblem& dipole, double tolerance);

}  // namespace creepwave
