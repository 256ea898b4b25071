#pragma once

#include "bodies/cylinder/methods/dipole_job.hpp"

namespace creepwave {

/// Adds the source's own wave, if the observer sees it. Its phase is found in double-double, so it
/// is good to a few roundings at any distance.
void add_own_field(const TunedCylinder& body, const DipoleObserver& observer,
                   UnitDipoleField& field);

}  // namespace creepwave
