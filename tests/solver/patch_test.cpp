#include <gtest/gtest.h>

#include "bodies/cylinder/plans/solver.hpp"
#include "support/batch_check.hpp"

namespace creepwave::testing {
namespace {

TEST(Patches, InterpolatedValuesAreHonest) {
  Random random(3);
  int mostly_interpolated = 0;
  for (int trial = 0; trial < 10; ++trial) {
    Scenario scenario =
        trial % 2 == 0 ? everyday_scenario(random, 2) : awkward_scenario(random, 1e-3, 3, 0);
    const double a = scenario.body.radius();
    if (trial % 2 == 0) {
      scenario.frequency = random.uniform(0.5, 4) / (wavenumber(1) * a);
    }
    const bool hollow = scenario.body.boundary() == Boundary::impedance;
    for (int i = 0; i < 120000; ++i) {
      scenario.points.push_back({a * random.uniform(hollow ? 1 : 0, 1.6), random.uniform(-pi, pi)});
    }
    const Options options{random.log_uniform(1e-7, 1e-3)};
    const Solver solver(scenario.body, scenario.source, scenario.frequency, options);
    std::vector<FieldValue> values(scenario.points.size());
    solver.evaluate(scenario.points, values);
    mostly_interpolated += solver.interpolated() > values.size() / 2 ? 1 : 0;
    scenario.points.resize(1500);
    const std::vector<FieldValue> exact =
        FieldPlan(scenario.body, scenario.source, scenario.frequency, {1e-12})
            .evaluate(scenario.points);
    for (std::size_t i = 0; i < exact.size(); ++i) {
      ASSERT_LE(values[i].rel_err, options.tolerance) << scenario.describe();
      // Fields near the floor are promised only relative to it.
      ASSERT_LE(std::abs(values[i].axial - exact[i].axial),
                (values[i].rel_err + exact[i].rel_err) * std::max(std::abs(exact[i].axial), 1e-9))
          << scenario.describe();
    }
  }
  EXPECT_GE(mostly_interpolated, 6);
}

struct MapCase {
  const char* name;
  Cylinder body;
  Source source;
  double frequency;
  bool components;
  /// Of the points.
  double least_interpolated;
};

TEST(Patches, ServeMapsOfEveryKind) {
  const Cylinder torso = named_body("torso");
  const Cylinder coated(0.16, Material::tissue("muscle"), {{Material::parse("copper"), 1e-6}});
  const Cylinder metal(0.16, Material::perfect_conductor());
  const std::vector<MapCase> cases{
      {"components", torso, LineSource{Polarisation::hz, 0.17, 1}, 2.45e9, true, 0.9},
      {"a lossy source", torso, LineSource{Polarisation::ez, 0.1}, 9e8, true, 0.9},
      {"short waves", torso, LineSource{Polarisation::ez, 0.155}, 28e9, false, 0.3},
      {"a metal skin", coated, LineSource{Polarisation::hz, 0.2}, 1e9, true, 0.4},
      {"a conductor", metal, PlaneWave{Polarisation::ez, 2}, 3e9, true, 0.4}};
  std::vector<Point> points;
  for (int row = -150; row <= 150; ++row) {
    for (int column = -150; column <= 150; ++column) {
      points.push_back({std::hypot(row, column) * 0.2 / 150, std::atan2(row, column)});
    }
  }
  for (const MapCase& one : cases) {
    SCOPED_TRACE(one.name);
    const Options options{.components = one.components};
    const Solver solver(one.body, one.source, one.frequency, options);
    std::vector<FieldValue> values(points.size());
    solver.evaluate(points, values);
    EXPECT_GT(static_cast<double>(solver.interpolated()),
              one.least_interpolated * static_cast<double>(points.size()));
    BatchCheck check;
    check.add({one.body, one.source, one.frequency, points}, values, options, 97);
    EXPECT_GT(check.checked, 900U);
    EXPECT_EQ(check.missed, 0U);
    EXPECT_LE(check.worst_ratio, 1);
  }
}

// The layer guides a faint wave of order 439, where those of the air end at 61.
TEST(Patches, AFaintGuidedWaveIsNotAliased) {
  Scenario scenario{Cylinder(0.1, Material::perfect_conductor(),
                             {{Material::parse("eps=121,tand=1.92e-5"), 5.9e-4}}),
                    LineSource{Polarisation::hz, 0.1013},
                    28.8e9,
                    {}};
  for (int i = 0; i < 36000; ++i) {
    scenario.points.push_back({0.1, pi * i / 35999});
  }
  BatchCheck check;
  check.add(scenario, scenario.solve(1e-6), {}, 7);
  EXPECT_GT(check.checked, 5000U);
  EXPECT_LE(check.worst_ratio, 1);
}

TEST(Patches, ABadPointAmongManyIsRefused) {
  const Cylinder body(0.05, Material::tissue("muscle"));
  Random random(6);
  std::vector<Point> points(40000);
  std::ranges::generate(points, [&] {
    return Point{random.uniform(0, 0.1), random.uniform(0, 3)};
  });
  const std::array<double, 1> frequency{1e9};
  for (const Point bad :
       {Point{-1e-9, 1}, Point{NAN, 1}, Point{0.06, NAN}, Point{0.06, HUGE_VAL}}) {
    points[12345] = bad;
    const auto load = [&](std::size_t first, std::span<Point> some) {
      std::copy_n(&points[first], some.size(), some.begin());
    };
    EXPECT_THROW(sweep_stream(body, PlaneWave{}, frequency, {points.size(), load, [](auto...) {}}),
                 InputError);
  }
}

TEST(Patches, PointsThatTheSurveyMissesAreRight) {
  const Cylinder body(1e-3, Material::tissue("muscle"));
  const LineSource source{Polarisation::ez, 2e-3};
  Random random(4);
  std::vector<Point> points(200000);
  for (Point& point : points) {
    point = {random.uniform(1.5e-3, 5e-3), random.uniform(-pi, pi)};
  }
  const std::vector<double> strays{7e5, 0, 5e-4, 1};
  for (std::size_t k = 0; k < strays.size(); ++k) {
    points[777 - k].rho = strays[k];
  }
  const Solver solver(body, source, 1e6, {});
  std::vector<FieldValue> values(points.size());
  solver.evaluate(points, values);
  EXPECT_GT(solver.interpolated(), points.size() / 2);
  const FieldPlan exact(body, source, 1e6, {1e-10});
  for (std::size_t i = 770; i < 780; ++i) {
    const FieldValue alone = exact.evaluate(points[i]);
    EXPECT_LE(values[i].rel_err, 1e-6);
    EXPECT_LE(std::abs(values[i].axial / alone.axial - 1.0), values[i].rel_err + alone.rel_err)
        << i;
  }
}

}  // namespace
}  // namespace creepwave::testing
