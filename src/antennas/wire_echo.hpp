#pragma once

#include <memory>
#include <vector>

#include "antennas/placed_wires.hpp"
#include "solver/dipole_body.hpp"

namespace creepwave {

/// What the body adds to the impedances between the moments of some panels: over 377 ohm, for
/// moments times k0.
struct WireEcho {
  std::shared_ptr<const WirePanels> panels;
  ComplexMatrix values;
  /// Changes of the values, each at least as large as one of their errors. The first is the
  /// lattice's.
  std::vector<ComplexMatrix> doubts;
  /// The same for the echo of the nodes' ripple, which those nodes cannot tell from a smooth field.
  ComplexMatrix ripple;
};

/// How hard to try, in nepers.
struct EchoEffort {
  double lattice;
  double panels;

  explicit EchoEffort(double tolerance);
};

std::shared_ptr<const WirePanels> echo_panels(const PlacedWires& wires, double wavenumber,
                                              double nepers);

/// Throws InputError if it would take more than about a minute.
WireEcho find_echo(const DipoleBody& waves, const PlacedWires& wires,
                   std::shared_ptr<const WirePanels> panels, double nepers, int threads);

/// Whether find_echo would do it.
bool echo_is_in_reach(const DipoleBody& waves, const PlacedWires& wires, const WirePanels& panels,
                      double nepers);

/// The impedances between the moments of two sets of panels, from the fields between their nodes.
ComplexMatrix between_moments(const WirePanels& rows, const WirePanels& columns,
                              const ComplexMatrix& fields);

}  // namespace creepwave
