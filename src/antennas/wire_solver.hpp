#pragma once

#include "antennas/wire_solution.hpp"

namespace creepwave {

/// Wires solved beside a body, with what it took to meet the tolerance.
struct SolvedWires {
  WireSolution solution;
  std::shared_ptr<const WirePanels> panels;
  EchoEffort effort;
};

/// For cells of up to a radian or so, and no longer than `longest`.
std::shared_ptr<const WireMesh> first_mesh(const PlacedWires& wires, double wavenumber,
                                           double tolerance, int threads,
                                           double longest = HUGE_VAL);

/// Raises whichever of the mesh, the panels and the quadrature misses its share of the tolerance.
SolvedWires solve_wires(const CylinderWaves& waves, const PlacedWires& wires,
                        std::shared_ptr<const WireMesh> mesh, double tolerance, int threads);

/// The moments of DrivenAntenna and their change. `moments` are the mesh's on the panels, times k0.
std::array<std::vector<Complex>, 2> currents_at_nodes(const WireSolution& solution,
                                                      const WirePanels& panels,
                                                      const RealMatrix& moments);

}  // namespace creepwave
