#include "workloads.hpp"

#include <cmath>
#include <numbers>
#include <random>

namespace creepwave::workloads {
namespace {

std::vector<double> evenly(double first, double last, std::size_t count) {
  std::vector<double> values(count);
  for (std::size_t i = 0; i < count; ++i) {
    values[i] = first + (last - first) * static_cast<double>(i) / static_cast<double>(count - 1);
  }
  return values;
}

}  // namespace

Cylinder homogeneous_torso() { return {radius, Material::tissue("skin_dry")}; }

Cylinder layered_torso() {
  return {
      radius,
      Material::tissue("muscle"),
      {{Material::tissue("skin_dry"), 1.5e-3}, {Material::tissue("fat_not_infiltrated"), 10e-3}}};
}

std::vector<Point> curve() {
  std::vector<Point> points;
  for (const double phi : evenly(0, std::numbers::pi, 361)) {
    points.push_back({0.18, phi});
  }
  return points;
}

std::vector<double> band() { return evenly(3.1e9, 10.6e9, 10001); }

std::vector<Point> cloud() {
  std::mt19937_64 engine(1);
  std::uniform_real_distribution<double> rho(radius, 0.3);
  std::uniform_real_distribution<double> phi(-std::numbers::pi, std::numbers::pi);
  std::vector<Point> points(1000000);
  for (Point& point : points) {
    point = {rho(engine), phi(engine)};
  }
  return points;
}

std::vector<Point> map() {
  const std::vector<double> axis = evenly(-0.3, 0.3, 1000);
  std::vector<Point> points;
  for (const double y : axis) {
    for (const double x : axis) {
      points.push_back({std::hypot(x, y), std::atan2(y, x)});
    }
  }
  return points;
}

}  // namespace creepwave::workloads
