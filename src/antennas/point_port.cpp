#include "antennas/point_port.hpp"

namespace creepwave {

PointPort solve_point_port(const DipoleSolver& solver, const Antenna& antenna, double tolerance) {
  PointPort port(solver, antenna);
  const DipoleRequest request = port.request(tolerance);
  const DipoleResult scattered = solver.solve({&request, 1}).front();
  port.resistance = port.resistance_with(scattered);
  port.rel_err = scattered.rel_err;
  return port;
}

Efficiency efficiency_of(const DipoleSolver& solver, const PointPort& port, double tolerance) {
  if (is_bare_conductor(solver.body())) {
    return {1, 0};
  }
  const RadiatedPower radiated = solver.radiated(port.dipole, std::max(1e-12, tolerance));
  const double error = port.rel_err + (radiated.error == 0 ? 0 : radiated.error / radiated.value);
  return {std::norm(port.feed.moment) * radiated.value / port.resistance,
          error >= 0 ? error : HUGE_VAL};
}

}  // namespace creepwave
