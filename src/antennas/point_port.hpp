#pragma once

#include "antennas/point/capsule.hpp"
#include "bodies/cylinder/plans/dipole_solver.hpp"

namespace creepwave {

/// A point antenna by itself beside the body, in the units of Feed.
struct PointPort {
  PlacedDipole dipole;
  Feed feed;
  double resistance = 0;
  double rel_err = HUGE_VAL;

  /// Throws InputError for what is past a limit. The resistance is still to be found.
  PointPort(const DipoleSolver& solver, const Antenna& antenna)
      : dipole(solver.place(antenna.dipole)), feed(feed_of(solver.body(), dipole.site, antenna)) {}

  /// For its echo. The port must stay in place until that is solved.
  [[nodiscard]] DipoleRequest request(double tolerance) const {
    return {&dipole,         tolerance,  DipoleRequest::Aim::resistance, {}, nullptr,
            feed.resistance, feed.moment};
  }
  [[nodiscard]] double resistance_with(const DipoleResult& scattered) const {
    return feed.resistance - (feed.moment * feed.moment * dipole.received(scattered.field)).real();
  }
};

/// A loop's magnetic current lags its electric one by a quarter period. This turns what a receiver
/// gets into minus the mutual impedance.
inline Complex port_phase(DipoleKind sender, DipoleKind receiver) {
  if (sender == receiver) {
    return 1;
  }
  return {0, sender == DipoleKind::electric ? 1.0 : -1.0};
}

PointPort solve_point_port(const DipoleSolver& solver, const Antenna& antenna, double tolerance);

struct Efficiency {
  double value = 0;
  double rel_err = HUGE_VAL;
};

Efficiency efficiency_of(const DipoleSolver& solver, const PointPort& port, double tolerance);

/// Whether nothing absorbs or guides. The far field's integral then converges too slowly.
inline bool is_bare_conductor(const TunedCylinder& body) {
  return body.core == Core::conductor && body.radii.size() == 1;
}

}  // namespace creepwave
