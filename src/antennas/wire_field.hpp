#pragma once

#include <span>
#include <vector>

#include "antennas/wire_solution.hpp"
#include "bodies/cylinder/plans/dipole_solver.hpp"

namespace creepwave {

/// The field at points off the wires, as that of DrivenAntenna, with panels and dipoles that are
/// chosen for the tolerance.
std::vector<DipoleResult> wire_field(const DipoleSolver& solver, const PlacedWires& wires,
                                     const WireSolution& solution, std::span<const Point3> points,
                                     double tolerance, int threads);

}  // namespace creepwave
