#pragma once

#include <array>
#include <optional>

#include "antennas/coupling.hpp"
#include "antennas/point_port.hpp"
#include "antennas/wire_solution.hpp"

namespace creepwave {

/// An antenna as another sees it: through the moments of its current. Impedances are R - iX over
/// 377 ohm, and a point antenna's reactance is tuned out.
struct Terminal {
  /// None for a point antenna, which has one moment.
  std::optional<WirePanels> panels;
  PlacedElements placed;
  Complex impedance;
  ImpedanceError error;
  double change_size = 0;
  /// The moments for 1 A at the feed, and for each moment of a field with the feed open. The
  /// second of each is less exact.
  std::array<ComplexColumn, 2> driven;
  std::array<ComplexMatrix, 2> induced;
  /// The moment of the dipole that radiates as much in free space, and the sum of its own.
  double strength = 0;
  double gross_strength = 0;

  explicit Terminal(const PointPort& port);
  Terminal(const PlacedWires& wires, const WireSolution& solution, const WirePanels& own_panels);
};

/// An impedance of a two-port, with the absolute errors of it and of its real part.
struct PortImpedance {
  Complex value;
  double error = 0;
  double real_error = 0;
};

struct JointImpedances {
  /// Each with the other's feed open.
  std::array<PortImpedance, 2> own;
  PortImpedance mutual;
  /// The part of the mutual impedance's error that comes from the Coupling.
  double coupling_error = 0;
  /// 120 dB below what the antennas would exchange if they were turned the best way.
  double floor = 0;
};

/// With all that goes to and fro between the two.
JointImpedances join(const Terminal& sender, const Terminal& receiver, const Coupling& coupling);

}  // namespace creepwave
