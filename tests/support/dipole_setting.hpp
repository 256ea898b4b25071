#pragma once

#include <functional>

#include "support/dipole_scenario.hpp"

namespace creepwave::testing {

/// A scenario whose source is at phi = z = 0, and how to draw its observers.
struct Setting {
  Cylinder body;
  double frequency;
  double source_rho;
  std::function<Point3()> observer;
};

/// The result draws from `random`, which must outlive it.
Setting setting_of(Random& random, DipoleRegime regime);

}  // namespace creepwave::testing
