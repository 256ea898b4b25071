#pragma once

#include "creepwave/link.hpp"

namespace creepwave {

/// An antenna beside the body. Impedances are in the units of Feed.
struct Port {
  double resistance = 0;
  double rel_err = 0;
  double efficiency = 0;
  double efficiency_rel_err = 0;
};

/// Z21.
struct Mutual {
  Complex impedance;
  double error = 0;
  /// Relative to the larger of it and the floor of Link::rel_err.
  double rel_err = 0;
};

/// With both ports conjugately matched at once.
Link matched_link(const Port& tx, const Port& rx, const Mutual& mutual);

}  // namespace creepwave
