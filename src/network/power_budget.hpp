#pragma once

#include <vector>

#include "bodies/response.hpp"

namespace creepwave {

/// Of the power accepted, with its absolute error.
struct PowerShare {
  double value = 0;
  double error = 0;
};

/// Where the power of some driven antennas goes.
struct PowerShares {
  /// In each region but the air.
  std::vector<PowerShare> absorbed;
  PowerShare ohmic;
  PowerShare radiated;

  /// `near` and `far` are the same currents, for their field in the body and for that far away. The
  /// tolerance is relative to no less than the share `floor`.
  PowerShares(const BodyResponse& body, const DrivenArray& near, const DrivenArray& far,
              double tolerance, double floor);
};

}  // namespace creepwave
