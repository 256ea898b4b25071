#pragma once

#include <memory>
#include <vector>

#include "antennas/placed_wires.hpp"
#include "bodies/cylinder/plans/dipole_body.hpp"

namespace creepwave {

/// What the body adds to the impedances between the moments of some panels: over 377 ohm, for
/// moments times k0.
struct WireEcho {
  std::shared_ptr<const WirePanels> panels;
  ComplexMatrix values;
  /// Changes of the values, each at least as large as one of their errors. The first is the
  /// quadrature's.
  std::vector<ComplexMatrix> error_bounds;
  /// The same for the echo of the nodes' ripple, which those nodes cannot tell from a smooth field.
  ComplexMatrix ripple;
};

/// How hard to try, in nepers.
struct EchoEffort {
  double quadrature;
  double panels;

  explicit EchoEffort(double tolerance);
};

std::shared_ptr<const WirePanels> echo_panels(const PlacedWires& wires, double wavenumber,
                                              double log_accuracy);

/// Throws InputError if it would take more than about a minute.
WireEcho find_echo(const CylinderWaves& waves, const PlacedWires& wires,
                   std::shared_ptr<const WirePanels> panels, double log_accuracy, int threads);

/// Whether find_echo would do it.
bool echo_is_in_reach(const CylinderWaves& waves, const PlacedWires& wires,
                      const WirePanels& panels, double log_accuracy);

/// The impedances between the moments of two sets of panels, from the fields between their nodes.
ComplexMatrix between_moments(const WirePanels& rows, const WirePanels& columns,
                              const ComplexMatrix& fields);

}  // namespace creepwave
