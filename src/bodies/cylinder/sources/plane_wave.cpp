#include "bodies/cylinder/sources/plane_wave.hpp"

namespace creepwave {

/// |E| is 1 V/m.
Complex IncomingPlane::amplitude(const TunedCylinder& /*body*/, Polarisation polarisation) {
  return polarisation == Polarisation::ez ? 1 : 1 / vacuum_impedance;
}

}  // namespace creepwave
