#pragma once

#include "bodies/cylinder/layers/tuned_cylinder.hpp"
#include "creepwave/link.hpp"

namespace creepwave {

/// An antenna in an unbounded medium, in the units in which free space has a resistance of 1 / (6
/// pi).
struct Feed {
  /// Outside the capsule the field is that of a bare dipole of this moment.
  Complex moment = 1;
  double resistance = 0;
};

/// Throws InputError if the antenna needs a capsule, or if its capsule does not fit its region.
Feed feed_of(const TunedCylinder& body, Site site, const Antenna& antenna);

}  // namespace creepwave
