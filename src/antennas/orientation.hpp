#pragma once

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "creepwave/types.hpp"
#include "numeric/vector3.hpp"

namespace creepwave {

inline void check_turning(double tilt, double turn) {
  if (!std::isfinite(tilt) || !std::isfinite(turn)) {
    throw InputError(
        fmt::format("the tilt and the turn must be finite, not {} and {}", tilt, turn));
  }
}

/// Turns the vector (a, b) from a toward b. Quarter turns are exact, so that symmetry survives.
inline void turn_in_plane(double& a, double& b, double angle) {
  double c = std::cos(angle);
  double s = std::sin(angle);
  if (std::abs(std::remainder(angle, std::numbers::pi / 2)) <= 4e-15) {
    c = std::round(c);
    s = std::round(s);
  }
  const double first = c * a - s * b;
  b = s * a + c * b;
  a = first;
}

/// A vector along the local rho, phi and z, turned by `tilt` about phi and then by `turn` about
/// rho. Both are right-handed, and in radians.
inline Vector3 oriented(Vector3 local, double tilt, double turn) {
  turn_in_plane(local.z, local.x, tilt);
  turn_in_plane(local.y, local.z, turn);
  return local;
}

/// Where PlacedAntenna::at_clearance puts the origin of what lies between two corners.
inline Vector3 grounded_origin(Vector3 low, Vector3 high, double reach) {
  const auto is_past = [](double from, double to, double most) {
    return from > most || to < -most;
  };
  const Vector3 middle = 0.5 * (low + high);
  const double diagonal = length_of(high - low);
  return {is_past(low.x, high.x, 1e-12 * reach) ? low.x : 0,
          is_past(low.y, high.y, diagonal) ? middle.y : 0,
          is_past(low.z, high.z, diagonal) ? middle.z : 0};
}

}  // namespace creepwave
