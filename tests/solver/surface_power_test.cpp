// Whether the surface power's rel_err bounds its error.

#include <gtest/gtest.h>

#include "creepwave/power.hpp"
#include "support/arb_field.hpp"

namespace creepwave::testing {
namespace {

double flow_scale(Complex axial, Complex radial, Complex azimuthal) {
  return std::abs(axial) * std::hypot(std::abs(radial), std::abs(azimuthal)) / 2;
}

void expect_local_bounded(const Scenario& scenario, double phi, double tolerance) {
  const SurfacePower found = absorbed_power_density(scenario.body, scenario.source,
                                                    scenario.frequency, {&phi, 1}, {tolerance})[0];
  const ExactField exact =
      arb_field(scenario, {scenario.body.radius(), phi}, 20000).value_or(ExactField{});
  const bool electric = scenario.polarisation() == Polarisation::ez;
  const double flow = (electric ? 0.5 : -0.5) * (exact.axial * std::conj(exact.azimuthal)).real();
  const double floor =
      exact.floor * exact.floor * (electric ? 1 / vacuum_impedance : vacuum_impedance) / 2;
  EXPECT_GT(floor, 0);
  EXPECT_LE(found.rel_err, tolerance) << scenario.describe();
  EXPECT_LE(std::abs(found.local - flow),
            found.rel_err * std::max(flow_scale(exact.axial, exact.radial, exact.azimuthal), floor))
      << phi << ' ' << scenario.describe();
}

TEST(SurfacePower, IsBoundedWhereTheFlowChangesSign) {
  for (const Polarisation polarisation : {Polarisation::ez, Polarisation::hz}) {
    const Scenario scenario{{0.03, Material::constant(3)}, LineSource{polarisation, 0.05}, 2e9, {}};
    const auto flow = [&](double phi) {
      return absorbed_power_density(scenario.body, scenario.source, scenario.frequency, {&phi, 1},
                                    {1e-10})[0]
          .local;
    };
    double in = 0;
    double out = pi;
    ASSERT_GT(flow(in), 0);
    ASSERT_LT(flow(out), 0);
    while (out - in > 1e-12) {
      (flow((in + out) / 2) > 0 ? in : out) = (in + out) / 2;
    }
    for (const double tolerance : {1e-2, 1e-6, 1e-10}) {
      expect_local_bounded(scenario, in, tolerance);
    }
  }
}

TEST(SurfacePower, IsBoundedWhereTheFieldsSinkBelowTheirFloor) {
  for (const Material& material : {Material::tissue("skin_dry"), Material::constant(1, 1e4)}) {
    const Scenario scenario{{0.3, material}, LineSource{Polarisation::ez, 0.305}, 1e11, {}};
    for (const double phi : {2.2, 2.6, 3.0}) {
      expect_local_bounded(scenario, phi, 1e-4);
    }
  }
}

TEST(SurfacePower, NoneEntersAConductor) {
  const std::vector<double> angles{0, 1, 3};
  for (const Polarisation polarisation : {Polarisation::ez, Polarisation::hz}) {
    for (const SurfacePower& flow : absorbed_power_density(
             {0.05, Material::perfect_conductor()}, LineSource{polarisation, 0.06}, 1e9, angles)) {
      EXPECT_EQ(flow.local, 0);
      EXPECT_EQ(flow.averaged, 0);
      EXPECT_EQ(flow.rel_err, 0);
    }
  }
}

/// Against the midpoint rule on `count` steps that crowd toward `focus`, which is on the arc.
void expect_mean_bounded(const Scenario& scenario, double phi, double focus, int count) {
  const double radius = scenario.body.radius();
  const double half_arc = 0.01 / radius;
  std::vector<Point> points;
  std::vector<double> weights;
  for (const double reach : {phi + half_arc - focus, phi - half_arc - focus}) {
    for (int i = 0; i < count; ++i) {
      const double t = (i + 0.5) / count;
      points.push_back({radius, focus + reach * t * t * t});
      weights.push_back(std::abs(reach) * 3 * t * t / count / (2 * half_arc));
    }
  }
  const std::vector<FieldValue> fields =
      FieldPlan(scenario.body, scenario.source, scenario.frequency, {.components = true})
          .evaluate(points);
  double mean = 0;
  double scale = 0;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    mean += weights[i] * (fields[i].axial * std::conj(fields[i].azimuthal)).real() / 2;
    scale += weights[i] * flow_scale(fields[i].axial, fields[i].radial, fields[i].azimuthal);
  }
  const SurfacePower found = absorbed_power_density(scenario.body, scenario.source,
                                                    scenario.frequency, {&phi, 1}, {1e-2})[0];
  constexpr double midpoint_error = 1e-4;
  EXPECT_LE(found.rel_err, 1e-2);
  EXPECT_NEAR(found.averaged, scenario.polarisation() == Polarisation::ez ? mean : -mean,
              (found.rel_err + midpoint_error) * scale)
      << phi << ' ' << scenario.describe();
}

TEST(SurfacePower, TheMeanFindsThePeakUnderACloseSource) {
  for (const double rho : {0.010001, 0.009999}) {
    expect_mean_bounded({{0.01, Material::constant(2)}, LineSource{Polarisation::ez, rho}, 1e9, {}},
                        0.1, 0, 150);
  }
}

TEST(SurfacePower, TheMeanResolvesARippleOfManyWavelengths) {
  for (int step = 0; step < 100; ++step) {
    const double phi = 1 + 2.0 * step / 99;
    expect_mean_bounded({{0.02, Material::constant(2)}, PlaneWave{}, 3e11, {}}, phi, phi, 1500);
  }
}

}  // namespace
}  // namespace creepwave::testing
