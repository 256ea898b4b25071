#include <gtest/gtest.h>

#include "solver/solver.hpp"
#include "support/scenario.hpp"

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

TEST(Patches, OneRefusesAPointOutsideItself) {
  const Patch::Range rho{2, 0.5};
  const Patch::Range angle{1, 0.25};
  std::vector<UnitField> at_nodes;
  for (const Observer& node : Patch::nodes(rho, angle)) {
    at_nodes.push_back({node.rho * node.angle, 0, 0, 0, 0, false});
  }
  const std::vector<Observer> observers{{1.5, 0.75, 0}, {2.5, 1.25, 0}, {2.1, 1.1, 0},
                                        {2.5001, 1, 0}, {1.4999, 1, 0}, {2, 1.2501, 0},
                                        {2, 0.7499, 0}, {7e5, 1, 0}};
  const std::vector<Index> all{0, 1, 2, 3, 4, 5, 6, 7};
  std::vector<UnitField> fields(all.size());
  Patch(rho, angle, at_nodes).evaluate({observers, all, fields, false});
  for (const Index i : all) {
    if (i < 3) {
      EXPECT_LT(fields[i].value_error, 1e-11);
      EXPECT_LE(std::abs(fields[i].value - observers[i].rho * observers[i].angle),
                fields[i].value_error);
    } else {
      EXPECT_EQ(fields[i].value_error, HUGE_VAL) << i;
    }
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
