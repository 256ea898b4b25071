// The reference tables, by every method and on every SIMD target of this machine.

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include "support/reference_table.hpp"

namespace creepwave::testing {
namespace {

/// Checks honesty always, and the tolerance where `must_meet`.
void check_case(const ReferenceCase& entry, double tolerance, Method method, bool must_meet) {
  const std::vector<FieldValue> values = entry.scenario.solve(tolerance, method);
  for (std::size_t i = 0; i < values.size(); ++i) {
    SCOPED_TRACE(entry.scenario.describe() + ", point " + std::to_string(i));
    const double error = error_of(values[i], entry.fields[i], entry.scenario.polarisation());
    EXPECT_LE(error, values[i].rel_err + entry.slack[i]);
    if (must_meet) {
      EXPECT_LE(values[i].rel_err, tolerance);
    }
    if (method != Method::automatic) {
      EXPECT_EQ(values[i].method, method);
    }
  }
}

class Table : public ::testing::TestWithParam<const char*> {};

TEST_P(Table, MeetsEachToleranceOnEachTarget) {
  const std::vector<ReferenceCase> cases = read_reference(GetParam());
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    for (const ReferenceCase& entry : cases) {
      for (const double tolerance : {1e-3, 1e-6, 1e-10}) {
        check_case(entry, tolerance, Method::automatic, true);
      }
    }
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST_P(Table, MeetsTheTightestTolerance) {
  for (const ReferenceCase& entry : read_reference(GetParam())) {
    check_case(entry, 1e-12, Method::automatic, true);
  }
}

TEST_P(Table, ForcedSeriesIsHonest) {
  for (const ReferenceCase& entry : read_reference(GetParam())) {
    check_case(entry, 1e-10, Method::series, false);
  }
}

TEST_P(Table, ForcedWatsonIsHonest) {
  for (const ReferenceCase& entry : read_reference(GetParam())) {
    check_case(entry, 1e-10, Method::watson, entry.group == "shadow");
  }
}

INSTANTIATE_TEST_SUITE_P(Reference, Table,
                         ::testing::Values("line", "impedance", "layered", "plane"),
                         [](const auto& table) { return table.param; });

TEST(Sweep, AgreesWithPlansOnEachTarget) {
  Random random(11);
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    for (int trial = 0; trial < 12; ++trial) {
      Scenario scenario = awkward_scenario(random, 0.01, 60, 3);
      std::vector<double> frequencies(11);
      for (double& frequency : frequencies) {
        frequency = scenario.frequency * random.log_uniform(0.01, 1);
      }
      const Options options{random.log_uniform(1e-11, 1e-3), Method::automatic, trial % 2 == 0, 1};
      std::vector<FieldValue> values(frequencies.size() * scenario.points.size());
      sweep(scenario.body, scenario.source, frequencies, scenario.points, values, options);
      auto value = values.begin();
      for (const double frequency : frequencies) {
        scenario.frequency = frequency;
        SCOPED_TRACE(scenario.describe());
        for (const FieldValue& exact : scenario.solve(1e-12, Method::extended)) {
          if (exact.rel_err < 1e-12 && std::abs(exact.axial) > 1e-12) {
            const double error =
                error_of(*value, {exact.axial, exact.radial, exact.azimuthal, 1e-300},
                         scenario.polarisation(), options.components);
            EXPECT_LE(error, value->rel_err + exact.rel_err);
            EXPECT_LE(value->rel_err, options.tolerance);
          }
          ++value;
        }
      }
    }
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace
}  // namespace creepwave::testing
