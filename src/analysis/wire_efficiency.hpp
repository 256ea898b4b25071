#pragma once

#include <span>
#include <vector>

#include "antennas/point_port.hpp"
#include "antennas/wire_solver.hpp"
#include "numeric/chebyshev_band.hpp"

namespace creepwave {

/// What an efficiency needs of a solution.
struct Radiator {
  double frequency = 0;
  std::shared_ptr<const WirePanels> panels;
  /// As currents_at_nodes.
  std::array<std::vector<Complex>, 2> currents;
  double resistance_rel_err = 0;
  /// Its efficiency, were the body to take nothing.
  Efficiency lossless;

  Radiator() = default;
  Radiator(const SolvedWires& solved, double own_frequency);
};

/// Where the body takes nothing.
Efficiency lossless_efficiency(const WireSolution& solution);

/// The wires are solved again if the tolerance needs it.
Efficiency wire_efficiency(const Cylinder& body, const PlacedWires& wires, const Radiator& radiator,
                           double tolerance, int threads);

/// For radiators on the same panels. A few currents span them all, and what those radiate is
/// interpolated, with `magnification` as the margin on its last coefficients.
std::vector<Efficiency> band_efficiencies(const Cylinder& body, const PlacedWires& wires,
                                          const ChebyshevBand& band, double magnification,
                                          std::span<const Radiator* const> radiators,
                                          double tolerance, int threads);

}  // namespace creepwave
