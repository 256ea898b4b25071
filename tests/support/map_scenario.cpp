#include "support/map_scenario.hpp"

#include <algorithm>

#include "numeric/constants.hpp"
#include "support/dipole_scenario.hpp"

namespace creepwave::testing {

std::vector<Point3> map_points(Random& random, const AntennaScenario& scenario, MapKind kind,
                               int side) {
  const Point3 origin = scenario.position();
  const double surface = scenario.body.radius();
  const double width = random.log_uniform(0.5, 10) * speed_of_light / scenario.frequency;
  const double height = std::abs(origin.rho - surface) * random.uniform(0.1, 0.6);
  const double depth = std::min(width, surface) * random.uniform(0.05, 0.9);
  const double angle = random.chance(0.5) ? 0 : random.uniform(-0.3, 0.3);
  const double along = random.chance(0.5) ? 0 : random.uniform(-0.2, 0.2) * width;
  const double half = std::min(width, 1.5 * surface);
  const double centre = std::max(0.0, surface - half);
  std::vector<Point3> points;
  for (int k = 0; k < side * side; ++k) {
    const int row = k / side;
    const double s = (row + 0.5) / side;
    const double t = 2 * (k % side + 0.5) / side - 1;
    if (kind == MapKind::over_the_skin) {
      points.push_back({surface + height, origin.phi + (2 * s - 1) * std::min(pi, width / surface),
                        origin.z + t * width});
    } else if (kind == MapKind::along_the_axis) {
      points.push_back({surface - s * depth, origin.phi + angle, origin.z + t * width});
    } else {
      const double x = centre + half * (centre > 0 ? 1.5 * s : 2 * s - 1);
      points.push_back(
          {std::hypot(x, t * half), origin.phi + std::atan2(t * half, x), origin.z + along});
    }
  }
  return points;
}

std::vector<MapError> errors_of_map(Random& random, const AntennaScenario& scenario,
                                    std::span<const Point3> points, double tolerance) {
  const auto plan_for = [&](double wanted) {
    return AntennaPlan(scenario.body, scenario.antenna, scenario.frequency, 1,
                       {.tolerance = wanted});
  };
  const auto size_of = [](const DipoleField& own) {
    return std::max(norm_of(own.e), vacuum_impedance * norm_of(own.h));
  };
  const std::vector<DipoleField> map = plan_for(tolerance).evaluate(points);
  double peak = 0;
  for (const DipoleField& own : map) {
    peak = std::fmax(peak, size_of(own));
  }
  std::vector<std::size_t> chosen(8);
  std::ranges::generate(chosen, [&] { return random.below(points.size()); });
  const AntennaPlan tighter = plan_for(tolerance / 10);
  std::vector<DipoleField> alone(chosen.size());
  std::ranges::transform(chosen, alone.begin(), [&](std::size_t p) {
    return tighter.evaluate({&points[p], 1}).front();
  });
  std::vector<MapError> errors;
  for (std::size_t k = 0; k < chosen.size(); ++k) {
    // The second is no lower than the floor.
    const double least = std::max(1e-3 * size_of(alone[k]), 1e-15 * peak);
    if (size_of(alone[k]) > 0) {
      errors.push_back(
          {error_of(map[chosen[k]], alone[k], least), map[chosen[k]].rel_err, alone[k].rel_err});
    }
  }
  return errors;
}

}  // namespace creepwave::testing
