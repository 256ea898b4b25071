#pragma once

#include <span>
#include <vector>

#include "analysis/chebyshev_band.hpp"
#include "antennas/point_port.hpp"
#include "antennas/wire_solver.hpp"

namespace creepwave {

/// What an efficiency needs of a solution.
struct Radiator {
  double frequency = 0;
  std::shared_ptr<const WirePanels> panels;
  /// At the nodes, as in DrivenAntenna: the moments, and their change.
  std::vector<std::vector<Complex>> currents;
  double resistance_rel_err = 0;
  double ohmic_share = 0;

  Radiator() = default;
  Radiator(const PlacedWires& wires, const SolvedWires& solved, double own_frequency);
};

/// Where the body takes nothing.
Efficiency lossless_efficiency(double ohmic_share, double resistance_rel_err);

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
