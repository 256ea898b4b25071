#pragma once

#include "antennas/scatterer.hpp"

namespace creepwave {

/// A point antenna in an unbounded medium.
struct PointFeed {
  /// Outside the capsule the field is that of a bare dipole of this moment.
  Complex moment = 1;
  double resistance = 0;
};

/// Without a capsule the medium must have no loss.
PointFeed feed_of(DipoleKind kind, const Surroundings& surroundings);

}  // namespace creepwave
