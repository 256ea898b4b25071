#pragma once

#include "antennas/board/solving/statics.hpp"

namespace creepwave::board {

/// Orthonormal states that span a board's currents over a band: those that its ports drive, and
/// its static responses to smooth fields from elsewhere.
struct StateSpan {
  RealMatrix states;
  /// So many of the last answer the finest of those fields.
  Index finest = 0;
  /// The reactions of a mixture of the smoothest.
  Eigen::VectorXd mixture;
  /// The share of the energy that it may still lack.
  double shortfall = 0;
};

/// The fields from elsewhere, by rising detail.
struct OuterFields {
  std::vector<Solenoid> fields;
  /// The ends of the smoothest, and of all but the finest.
  std::array<std::size_t, 2> ends{};
  /// With the flows.
  RealMatrix reactions;

  /// Each step of `detail` serves a body that is nearer by a factor of about 1.6.
  OuterFields(const Equations& equations, int detail);
};

StateSpan span_of_states(const Equations& equations, Grade grade, const OuterFields& outer);

}  // namespace creepwave::board
