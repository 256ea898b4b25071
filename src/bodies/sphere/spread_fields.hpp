#pragma once

#include "bodies/sphere/currents.hpp"

namespace creepwave::sphere {

/// The field of many elements, along the sphere's axes, at sites of which all are finite or none.
/// The tolerance is relative to no less than each one's `floors`.
std::vector<PointField> spread_fields(const DipoleSolver& solver, const DrivenCurrents& currents,
                                      std::span<const Site> sites, std::span<const double> floors,
                                      double tolerance, int threads);

}  // namespace creepwave::sphere
