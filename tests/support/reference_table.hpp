#pragma once

#include <string>
#include <vector>

#include "support/scenario.hpp"

namespace creepwave::testing {

/// One line of a table in tests/data. A table of poles has no points.
struct ReferenceCase {
  std::string group;
  Scenario scenario;
  std::vector<ExactField> fields;
  /// For each point, what rounding the inputs to doubles may cost.
  std::vector<double> slack;
  std::vector<Complex> poles;
};

struct BesselCase {
  Complex nu;
  Complex z;
  Complex bessel;
  Complex hankel;
};

std::vector<ReferenceCase> read_reference(const std::string& name);
std::vector<BesselCase> read_bessel_reference();

}  // namespace creepwave::testing
