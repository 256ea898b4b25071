#include <fmt/format.h>

#include "bodies/sphere/geometry.hpp"
#include "numeric/constants.hpp"

namespace creepwave {

/// In m. A place at the centre keeps its latitude, and so its axes, by standing this far off.
constexpr double off_centre = 1e-100;

Point3 sphere::toward(double radius, double phi, double level, double rise) {
  const double own = radius == 0 && rise != 0 ? off_centre : radius;
  return {own * level, phi, own * rise};
}

Point3 on_sphere(double radius, double longitude, double latitude) {
  if (!(std::abs(latitude) <= pi / 2 * (1 + 4 * roundoff))) {
    throw InputError(fmt::format("the latitude is {:g} degrees; it must be from -90 to 90",
                                 latitude * 180 / pi));
  }
  if (radius < 0) {
    throw InputError(fmt::format("{} m is negative; rho is a distance from the centre", radius));
  }
  return sphere::toward(radius, longitude, std::abs(latitude) < pi / 2 ? std::cos(latitude) : 0,
                        std::sin(latitude));
}

}  // namespace creepwave
