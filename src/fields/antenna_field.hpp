#pragma once

#include <span>
#include <vector>

#include "network/mounted.hpp"

namespace creepwave {

/// Of an antenna that is fed at its first port, with an input resistance of 1, at points off it.
/// `rel_err` covers the errors of its currents too.
std::vector<PointField> antenna_field(const BodyResponse& body, const MountedAntenna& mounted,
                                      std::span<const Point3> points, double tolerance);

/// `unit` is the E in V/m that a unit field stands for.
DipoleField in_si_units(const PointField& field, Complex unit);

}  // namespace creepwave
