#include "support/dipole_scenario.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/dipole_setting.hpp"

namespace creepwave::testing {
namespace {

std::vector<Point3> observers_of(Random& random, const Setting& setting) {
  std::vector<Point3> drawn(1 + random.below(4));
  std::ranges::generate(drawn, setting.observer);
  const double layout = random.uniform(0, 1);
  if (layout < 0.9) {
    return drawn;
  }
  const Point3 from = drawn.front();
  const Point3 to = setting.observer();
  const auto between = [](double a, double b, std::size_t i, std::size_t count) {
    return a + (b - a) * static_cast<double>(i) / static_cast<double>(count - 1);
  };
  std::vector<Point3> points;
  if (layout < 0.98) {
    const std::size_t side = 4 + random.below(4);
    for (std::size_t i = 0; i < side * side; ++i) {
      points.push_back({from.rho, between(from.phi, to.phi, i / side, side),
                        between(from.z, to.z, i % side, side)});
    }
    return points;
  }
  const std::size_t count = 100 + random.below(200);
  const double last_phi = random.chance(0.5) ? from.phi : to.phi;
  for (std::size_t i = 0; i < count; ++i) {
    points.push_back(
        {between(from.rho, to.rho, i, count), between(from.phi, last_phi, i, count), from.z});
  }
  return points;
}

}  // namespace

std::vector<DipoleField> DipoleScenario::solve(double tolerance, Method method) const {
  return DipolePlan(body, dipole, frequency, {tolerance, method, true, 1}).evaluate(points);
}

std::string DipoleScenario::describe() const {
  std::string rows;
  for (const Point3& point : points) {
    rows += " " + describe_place(point);
  }
  return fmt::format(
      "printf '%s\\n' rho,phi,z{} | creepwave field {} --dipole {} --source {} --points -", rows,
      describe_body(body, frequency), describe_kind(dipole), describe_place(dipole.position));
}

DipoleScenario dipole_scenario(Random& random, DipoleRegime regime) {
  const Setting setting = setting_of(random, regime);
  Point3 source{setting.source_rho};
  if (random.chance(0.3)) {
    source = {source.rho, random.uniform(-pi, pi), setting.body.radius() * random.uniform(-1, 1)};
  }
  DipoleScenario scenario{setting.body, any_dipole(random, source), setting.frequency, {}};
  while (scenario.points.empty()) {
    for (const Point3& offset : observers_of(random, setting)) {
      const Point3 point{offset.rho, source.phi + offset.phi, source.z + offset.z};
      if (straight_distance(point, source) > 1e-9 * setting.body.radius()) {
        scenario.points.push_back(point);
      }
    }
  }
  return scenario;
}

Dipole any_dipole(Random& random, Point3 position) {
  Dipole dipole{random.chance(0.5) ? DipoleKind::electric : DipoleKind::magnetic, {}, position};
  if (random.chance(0.5)) {
    dipole.direction.at(random.below(3)) = 1;
    return dipole;
  }
  const double z = random.uniform(-1, 1);
  const Complex across = std::polar(std::sqrt(1 - z * z), random.uniform(-pi, pi));
  dipole.direction = {across.real(), across.imag(), z};
  return dipole;
}

std::string describe_kind(const Dipole& dipole) {
  return fmt::format("{}:{},{},{}", dipole.kind == DipoleKind::electric ? "electric" : "magnetic",
                     dipole.direction[0], dipole.direction[1], dipole.direction[2]);
}

std::string describe_place(Point3 point) {
  return fmt::format("{}m,{}rad,{}m", point.rho, point.phi, point.z);
}

double straight_distance(Point3 a, Point3 b) {
  return std::hypot(a.rho - b.rho, 2 * std::sqrt(a.rho * b.rho) * std::sin((a.phi - b.phi) / 2),
                    a.z - b.z);
}

double norm_of(const std::array<Complex, 3>& vector) {
  return std::hypot(std::abs(vector[0]), std::abs(vector[1]), std::abs(vector[2]));
}

double error_of(const DipoleField& value, const DipoleField& exact, double floor) {
  const auto gap = [](const auto& a, const auto& b, double least) {
    return norm_of({a[0] - b[0], a[1] - b[1], a[2] - b[2]}) / std::max(norm_of(b), least);
  };
  const double e = gap(value.e, exact.e, floor);
  const double h = gap(value.h, exact.h, floor / vacuum_impedance);
  return std::isnan(e + h) ? HUGE_VAL : std::max(e, h);
}

}  // namespace creepwave::testing
