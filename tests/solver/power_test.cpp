// The power from the modes, against integrals of the field that share no formula with it.

#include "creepwave/power.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "support/scenario.hpp"

namespace creepwave::testing {
namespace {

constexpr Options precise{1e-11, Method::automatic, true, 1};

std::vector<Point> ring(double rho, std::size_t count) {
  std::vector<Point> points(count);
  for (std::size_t i = 0; i < count; ++i) {
    points[i] = {rho, 2 * pi * (static_cast<double>(i) + 0.5) / static_cast<double>(count)};
  }
  return points;
}

/// Poynting's vector through a circle. The trapezoidal rule is exact for a short Fourier series.
double outflow(const FieldPlan& plan, Polarisation polarisation, double rho,
               std::size_t count = 1024) {
  double sum = 0;
  for (const FieldValue& value : plan.evaluate(ring(rho, count))) {
    sum += (value.axial * std::conj(value.azimuthal)).real();
  }
  return (polarisation == Polarisation::ez ? -pi : pi) * rho * sum / static_cast<double>(count);
}

double total_absorbed(const PowerBudget& budget) {
  return std::reduce(budget.absorbed.begin(), budget.absorbed.end());
}

TEST(Power, BalancesTheFlowThroughEachCircle) {
  Random random(1);
  for (int trial = 0; trial < 25; ++trial) {
    Scenario scenario = everyday_scenario(random, 3);
    scenario.frequency = random.log_uniform(4e8, 6e9);
    const Cylinder& body = scenario.body;
    const bool implant = trial % 2 == 0;
    const LineSource source{
        scenario.polarisation(),
        body.interfaces().back() * (implant ? 0.8 : 0) + (implant ? 0 : 1.2 * body.radius())};
    const FieldPlan plan(body, source, scenario.frequency, precise);
    const PowerBudget budget = power(body, source, scenario.frequency, precise);
    SCOPED_TRACE(scenario.describe());
    EXPECT_LE(budget.rel_err, 1e-11);
    EXPECT_NEAR(outflow(plan, source.polarisation, 2 * body.radius()) / budget.radiated, 1, 1e-9);
    double through = implant ? budget.radiated : -total_absorbed(budget);
    const double scale = implant ? 0 : std::abs(through);
    for (std::size_t i = 0; i < body.interfaces().size(); ++i) {
      EXPECT_NEAR(outflow(plan, source.polarisation, body.interfaces()[i]), through,
                  1e-9 * std::max(scale, std::abs(through)));
      through += budget.absorbed[i];
    }
  }
}

/// An electric line current gives -Re(Ez) / 2 for each metre. Re Ez is continuous at the source,
/// and its mean over two points either side is off by the square of their distance.
TEST(Power, AddsUpToWhatAnElectricSourceGives) {
  Random random(2);
  for (int trial = 0; trial < 25; ++trial) {
    const Cylinder body(0.05, random.tissue(), {{random.tissue(), 0.004}, {random.tissue(), 0.01}});
    const double frequency = random.log_uniform(4e8, 6e9);
    const LineSource source{Polarisation::ez, radius_in(random, body, random.below(4))};
    const double given = -FieldPlan(body, source, frequency, precise)
                              .evaluate(Point{source.rho, 1e-9})
                              .axial.real() /
                         2;
    const PowerBudget budget = power(body, source, frequency, precise);
    EXPECT_NEAR((total_absorbed(budget) + budget.radiated) / given, 1, 1e-9);
  }
}

TEST(Power, APlaneWaveObeysTheOpticalTheorem) {
  const Cylinder body(0.02, Material::tissue("muscle"), {{Material::constant(3), 0.004}});
  const double frequency = 2.45e9;
  const double k0 = wavenumber(frequency);
  const PowerBudget budget = power(body, PlaneWave{Polarisation::ez, 0, 3}, frequency, precise);
  const double z = 9e5;
  const Complex total =
      FieldPlan(body, PlaneWave{}, frequency, precise).evaluate(Point{z / k0, pi}).axial;
  const Complex forward =
      (total * std::polar(1.0, -z) - 1.0) * std::polar(std::sqrt(pi * z / 2), pi / 4);
  EXPECT_EQ(budget.absorbed[0], 0);
  // The far-field form is good to about m^2 / z.
  EXPECT_NEAR((budget.absorbed[1] + budget.radiated) /
                  (-4 / k0 * forward.real() * 9 / (2 * vacuum_impedance)),
              1, 1e-5);
}

TEST(Power, ASourceOnTheSkinIsTheLimitOfOneAboveIt) {
  const Cylinder body(0.05, Material::tissue("muscle"));
  const auto at = [&](Polarisation polarisation, double height) {
    return power(body, LineSource{polarisation, 0.05 + height}, 1e9, {1e-8});
  };
  const PowerBudget on = at(Polarisation::ez, 0);
  EXPECT_LE(on.rel_err, 1e-8);
  EXPECT_NEAR(
      (2 * at(Polarisation::ez, 2e-6).absorbed[0] - at(Polarisation::ez, 4e-6).absorbed[0]) /
          on.absorbed[0],
      1, 1e-5);

  const PowerBudget magnetic = at(Polarisation::hz, 0);
  EXPECT_EQ(magnetic.absorbed[0], HUGE_VAL);
  EXPECT_LE(magnetic.rel_err, 1e-8);
  EXPECT_NEAR(
      magnetic.radiated / outflow(FieldPlan(body, LineSource{Polarisation::hz, 0.05}, 1e9, precise),
                                  Polarisation::hz, 0.1),
      1, 1e-8);
}

TEST(Power, AnImpedanceBoundaryTakesWhatFlowsIn) {
  const Cylinder body(0.05, Material::constant(40), {}, Boundary::impedance);
  const LineSource source{Polarisation::hz, 0.06};
  const double inflow = -outflow(FieldPlan(body, source, 3e9, precise), Polarisation::hz, 0.05);
  EXPECT_NEAR(power(body, source, 3e9, precise).absorbed[0] / inflow, 1, 1e-9);
}

TEST(Power, SarIntegratesToTheAbsorbedPower) {
  const Material tissue = Material::constant({30, 9}, 0, {1.5, 0.2}).with_density(1100);
  const Cylinder body(0.02, tissue);
  for (const Polarisation polarisation : {Polarisation::ez, Polarisation::hz}) {
    const LineSource source{polarisation, 0.04};
    const FieldPlan plan(body, source, 1e9, precise);
    constexpr int rings = 200;
    double sum = 0;
    for (int i = 0; i < rings; ++i) {
      const double rho = 0.02 * (i + 0.5) / rings;
      for (const FieldValue& value : plan.evaluate(ring(rho, 32))) {
        sum += 1100 * specific_absorption_rate(body, polarisation, 1e9, rho, value) *
               (2 * pi * rho / 32) * (0.02 / rings);
      }
    }
    EXPECT_NEAR(sum / power(body, source, 1e9).absorbed[0], 1, 1e-4);
  }
  EXPECT_THROW(specific_absorption_rate(Cylinder(0.02, Material::constant(30, 1)), Polarisation::ez,
                                        1e9, 0.01, {}),
               InputError);
}

TEST(Power, ArcsThatTileTheSurfaceAddUpToTheAbsorbedPower) {
  constexpr std::size_t arcs = 20;
  const Cylinder body(0.02 * arcs / (2 * pi), Material::tissue("skin_dry"));
  std::vector<double> centres;
  for (const Point& point : ring(1, arcs)) {
    centres.push_back(point.phi + 0.1);
  }
  for (const Polarisation polarisation : {Polarisation::ez, Polarisation::hz}) {
    const LineSource source{polarisation, body.radius() + 5e-4, 1};
    double sum = 0;
    for (const SurfacePower& density :
         absorbed_power_density(body, source, 2.8e10, centres, {1e-9})) {
      EXPECT_LE(density.rel_err, 1e-9);
      sum += 0.02 * density.averaged;
    }
    EXPECT_NEAR(sum / power(body, source, 2.8e10, precise).absorbed[0], 1, 1e-8);
  }
}

TEST(Power, ALargeBodyTakesFresnelsShareOfAPlaneWave) {
  const Material skin = Material::tissue("skin_dry");
  const Complex index = std::sqrt(skin.permittivity(6e10));
  const double expected = (1 - std::norm((index - 1.0) / (index + 1.0))) / (2 * vacuum_impedance);
  for (const Polarisation polarisation : {Polarisation::ez, Polarisation::hz}) {
    const std::vector<double> facing{0};
    const SurfacePower density =
        absorbed_power_density(Cylinder(1, skin), PlaneWave{polarisation}, 6e10, facing)[0];
    EXPECT_NEAR(density.local / expected, 1, 1e-3);
    EXPECT_NEAR(density.averaged / expected, 1, 1e-3);
  }
}

}  // namespace
}  // namespace creepwave::testing
