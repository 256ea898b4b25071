#pragma once

#include <span>

#include "bodies/cylinder/methods/creeping/pole_search.hpp"
#include "bodies/cylinder/methods/dipole_job.hpp"

namespace creepwave {

/// The Watson series of dipoles (docs/methods.md, "Creeping waves in three dimensions"): the total
/// field in the shadow, from the `poles` of both polarisations at beta = 0. The errors cover the
/// poles above their height and the wave through the core, and are infinite in the lit region.
/// `job.log_accuracy` are counted from the first wave to arrive.
void sum_helical_waves(const DipoleJob& job, const PoleSet& poles,
                       std::span<UnitDipoleField> fields);

/// Past these poles the series over whole orders is faster.
double tallest_helical_height(const TunedCylinder& body);

/// The Im nu at beta = 0 up to which poles matter to an observer; infinite if too many would.
double helical_height(const TunedCylinder& body, const DipoleObserver& observer,
                      double log_accuracy);

}  // namespace creepwave
