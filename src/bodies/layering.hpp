#pragma once

// What all bodies of concentric layers share: their radii, their media, and the limits on those.

#include <limits>
#include <vector>

#include "bodies/medium.hpp"
#include "creepwave/body.hpp"

namespace creepwave {

/// A point this near to an interface, as a share of the outer radius, is on it. Inner radii are
/// differences from the outer one, so they carry its rounding.
inline constexpr double interface_rounding = 4 * std::numeric_limits<double>::epsilon();

/// A point on an interface belongs to the outer side.
inline std::size_t region_among(const std::vector<double>& interfaces, double rho) {
  const double lifted = rho + interface_rounding * interfaces.front();
  std::size_t region = 0;
  while (region < interfaces.size() && lifted < interfaces[region]) {
    ++region;
  }
  return region;
}

// These throw InputError for what is past a limit.

/// The outer radius of each layer, and then of the core.
std::vector<double> interface_radii(double radius, const std::vector<Layer>& layers);
void check_body_size(double radius, double frequency);
/// Of a region with this outer radius.
Medium medium_within(const Material& material, double radius, double frequency);
/// From the axis or the centre. `what` is such as "the source".
void check_distance(double rho, double frequency, const char* what);

}  // namespace creepwave
