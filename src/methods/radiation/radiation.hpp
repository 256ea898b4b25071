#pragma once

#include "methods/precision.hpp"
#include "sources/unit_dipole.hpp"

namespace creepwave {

struct RadiationJob {
  const Body& body;
  UnitDipole dipole;
  double tolerance;
  /// Whether every wave loses opaque_nepers on its way round the body or through it. The orders of
  /// a large body are then integrated, not summed.
  bool opaque;
};

/// From this k0 a on, the integral over the orders costs less than their sum.
inline constexpr double least_integrated_size = 400;

/// The loss of a lap falls as the cube root of kappa, and kappa k0 a is at least the size above.
inline double opaque_nepers(const Body& body, double tolerance) {
  return -std::log(tolerance / 32) * std::cbrt(body.size() / least_integrated_size);
}

struct RadiatedPower {
  double value = 0;
  double error = 0;
  /// Whether the pattern has more lobes than were followed, so that more digits would not help.
  bool unresolved = false;
};

/// Twice the power that reaches the far zone: the radiation resistance, in the units in which
/// that of free space is 1 / (6 pi).
RadiatedPower radiated_by_dipole(const RadiationJob& job, Precision precision);

}  // namespace creepwave
