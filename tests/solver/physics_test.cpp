// Laws that hold whatever the method: closed forms, reciprocity and the boundary conditions.

#include <gtest/gtest.h>

#include <cmath>

#include "support/arb_field.hpp"

namespace creepwave::testing {
namespace {

constexpr double tight = 1e-11;

FieldValue field_at(const Scenario& scenario, const Source& source, Point point) {
  return FieldPlan(scenario.body, source, scenario.frequency, {tight, Method::automatic, true, 1})
      .evaluate(point);
}

double difference(Complex a, Complex b) { return std::abs(a - b) / std::abs(b); }

double transverse_size(const FieldValue& value) {
  return std::hypot(std::abs(value.radial), std::abs(value.azimuthal));
}

/// Fields this far down are promised only relative to the floor.
bool near_floor(const FieldValue& value, const Scenario& scenario) {
  const double impedance =
      scenario.polarisation() == Polarisation::ez ? vacuum_impedance : 1 / vacuum_impedance;
  return std::abs(value.axial) < 1e-15 * wavenumber(scenario.frequency) * impedance;
}

TEST(Physics, PapersTableOne) {
  const Cylinder body(0.16, Material::constant(40, 2));
  const FieldPlan ez(body, LineSource{Polarisation::ez, 0.17}, 3e9);
  const FieldPlan hz(body, LineSource{Polarisation::hz, 0.17}, 3e9);
  const auto decibels = [](const FieldPlan& plan, double degrees) {
    return 20 * std::log10(std::abs(plan.evaluate(Point{0.18, radians(degrees)}).axial /
                                    plan.evaluate(Point{0.18, 0}).axial));
  };
  EXPECT_NEAR(decibels(ez, 45), -31.7, 0.065);
  EXPECT_NEAR(decibels(ez, 90), -54.6, 0.065);
  EXPECT_NEAR(decibels(ez, 135), -77.30, 0.005);  // misprinted as -76.8
  EXPECT_NEAR(decibels(ez, 180), -94.1, 0.065);
  EXPECT_NEAR(decibels(hz, 45), -12.7, 0.065);
  EXPECT_NEAR(decibels(hz, 90), -24.3, 0.065);
  EXPECT_NEAR(decibels(hz, 135), -35.7, 0.065);
  EXPECT_NEAR(decibels(hz, 180), -41.6, 0.065);
}

TEST(Physics, ABodyOfAirLeavesTheSourcesOwnField) {
  Random random(1);
  const Cylinder body(0.1, Material::air(), {{Material::air(), 0.03}});
  for (int trial = 0; trial < 30; ++trial) {
    const Scenario scenario{body, PlaneWave{}, random.log_uniform(1e7, 2e10), {}};
    const double k0 = wavenumber(scenario.frequency);
    const Point source{radius_in(random, body, random.below(3)), random.uniform(-pi, pi)};
    const Point point{radius_in(random, body, random.below(3)), random.uniform(-pi, pi)};
    const double z =
        k0 * std::abs(std::polar(point.rho, point.phi) - std::polar(source.rho, source.phi));
    const Complex hankel(std::cyl_bessel_j(0, z), std::cyl_neumann(0, z));
    const Complex strength(2, -1);
    EXPECT_LT(
        difference(field_at(scenario,
                            LineSource{Polarisation::ez, source.rho, source.phi, strength}, point)
                       .axial,
                   -strength * k0 * vacuum_impedance / 4.0 * hankel),
        2 * tight);
    EXPECT_LT(
        difference(
            field_at(scenario, PlaneWave{Polarisation::hz, source.phi, strength}, point).axial,
            strength * std::polar(1 / vacuum_impedance,
                                  -k0 * point.rho * std::cos(point.phi - source.phi))),
        2 * tight);
  }
}

TEST(Physics, ReciprocityBetweenAnyTwoRegions) {
  Random random(2);
  int compared = 0;
  for (int trial = 0; trial < 150; ++trial) {
    const Scenario scenario = everyday_scenario(random, 4);
    const std::size_t regions = scenario.body.layers().size() + 2;
    const Point a{radius_in(random, scenario.body, random.below(regions)), random.uniform(-pi, pi)};
    const Point b{radius_in(random, scenario.body, random.below(regions)), random.uniform(-pi, pi)};
    const FieldValue there =
        field_at(scenario, LineSource{scenario.polarisation(), a.rho, a.phi}, b);
    const FieldValue back =
        field_at(scenario, LineSource{scenario.polarisation(), b.rho, b.phi}, a);
    if (!near_floor(there, scenario)) {
      EXPECT_LT(difference(there.axial, back.axial), 2 * tight) << scenario.describe();
      ++compared;
    }
  }
  EXPECT_GT(compared, 100);
}

TEST(Physics, TangentialFieldsAndNormalFluxCrossEachInterface) {
  Random random(3);
  int compared = 0;
  for (int trial = 0; trial < 150; ++trial) {
    const Scenario scenario = everyday_scenario(random, 4);
    const Cylinder& body = scenario.body;
    const LineSource source{scenario.polarisation(),
                            radius_in(random, body, random.below(body.layers().size() + 2))};
    const std::size_t interface = random.below(body.interfaces().size());
    const double phi = random.uniform(-pi, pi);
    const FieldValue outer = field_at(scenario, source, {body.interfaces()[interface], phi});
    const FieldValue inner =
        field_at(scenario, source, {body.interfaces()[interface] - 2e-15 * body.radius(), phi});
    if (near_floor(outer, scenario)) {
      continue;
    }
    const auto divisor = [&](std::size_t region) {
      const Material& material = body.material_of(region);
      return source.polarisation == Polarisation::ez ? material.permeability(scenario.frequency)
                                                     : material.permittivity(scenario.frequency);
    };
    const double allowed = 3 * tight * (transverse_size(outer) + transverse_size(inner));
    const Complex contrast = divisor(interface + 1) / divisor(interface);
    SCOPED_TRACE(scenario.describe());
    EXPECT_LT(difference(inner.axial, outer.axial), 3 * tight);
    EXPECT_LT(std::abs(inner.azimuthal - outer.azimuthal), allowed);
    EXPECT_LT(std::abs(contrast * inner.radial - outer.radial),
              allowed * std::max(1.0, std::abs(contrast)));
    ++compared;
  }
  EXPECT_GT(compared, 100);
}

TEST(Physics, APerfectConductorHasNoTangentialElectricField) {
  const Scenario scenario{
      Cylinder(0.05, Material::perfect_conductor(), {{Material::constant(4.4), 0.002}}),
      PlaneWave{},
      6e9,
      {}};
  const Point on_metal{0.048, 1};
  const FieldValue ez = field_at(scenario, LineSource{Polarisation::ez, 0.06}, on_metal);
  EXPECT_EQ(ez.axial, 0.0);
  EXPECT_GT(std::abs(ez.azimuthal), 1e-3);
  EXPECT_LE(ez.rel_err, tight);
  const FieldValue hz = field_at(scenario, LineSource{Polarisation::hz, 0.06}, on_metal);
  EXPECT_LT(std::abs(hz.azimuthal), tight * std::abs(hz.radial));
  EXPECT_EQ(field_at(scenario, LineSource{Polarisation::hz, 0.06}, {0.03, 1}).axial, 0.0);
  EXPECT_EQ(field_at(scenario, LineSource{Polarisation::ez, 0.048}, {0.06, 1}).axial, 0.0);
}

TEST(Physics, SplittingALayerChangesNothing) {
  Random random(4);
  for (int trial = 0; trial < 60; ++trial) {
    Scenario whole = everyday_scenario(random, 3);
    const Cylinder& body = whole.body;
    const std::size_t regions = body.layers().size() + 2;
    const LineSource source{whole.polarisation(), radius_in(random, body, random.below(regions))};
    const Point point{radius_in(random, body, random.below(regions)), random.uniform(-pi, pi)};
    std::vector<Layer> layers = body.layers();
    if (!layers.empty()) {
      const auto cut = layers.begin() + static_cast<std::ptrdiff_t>(random.below(layers.size()));
      const Layer part{cut->material, cut->thickness * random.uniform(0.1, 0.9)};
      cut->thickness -= part.thickness;
      layers.insert(cut, part);
    }
    layers.push_back({body.core(), body.interfaces().back() * random.uniform(0.1, 0.9)});
    const Scenario split{Cylinder(body.radius(), body.core(), layers), source, whole.frequency, {}};
    const FieldValue expected = field_at(whole, source, point);
    if (!near_floor(expected, whole)) {
      EXPECT_LT(difference(field_at(split, source, point).axial, expected.axial), 3 * tight)
          << split.describe();
    }
  }
}

TEST(Physics, SixtyFourLayersOfOneMaterialAreOneBody) {
  const Material fat = Material::tissue("fat_not_infiltrated");
  const Scenario whole{Cylinder(0.16, fat), PlaneWave{}, 1e10, {}};
  const Scenario split{
      Cylinder(0.16, fat, std::vector<Layer>(64, {fat, 0.002})), PlaneWave{}, 1e10, {}};
  for (const Point point : {Point{0.18, 2}, Point{0.1011, 1}, Point{0, 0}}) {
    const LineSource source{Polarisation::hz, 0.1505};
    EXPECT_LT(
        difference(field_at(split, source, point).axial, field_at(whole, source, point).axial),
        2 * tight);
  }
}

TEST(Physics, SixtyFourUnlikeLayersAgainstArb) {
  Random random(9);
  for (int trial = 0; trial < 6; ++trial) {
    std::vector<Layer> layers;
    while (layers.size() < 64) {
      layers.push_back(
          {random.chance(0.5) ? random.tissue() : Material::constant(random.uniform(1, 9)),
           random.uniform(1e-4, 7e-4)});
    }
    const Cylinder body(0.05, random.tissue(), layers);
    const Scenario scenario{body,
                            LineSource{random.polarisation(), trial % 3 == 0 ? 0.005 : 0.08},
                            random.log_uniform(1e8, 1e10),
                            {{trial % 2 == 0 ? 0.008 : 0.1, random.uniform(-pi, pi)}}};
    const ExactField exact = arb_field(scenario, scenario.points.front(), 1000).value();
    for (const double tolerance : {1e-6, 1e-12}) {
      const FieldValue value = scenario.solve(tolerance, Method::automatic).front();
      EXPECT_LE(value.rel_err, tolerance) << trial;
      EXPECT_LE(error_of(value, exact, scenario.polarisation(), true), value.rel_err) << trial;
    }
  }
}

TEST(Physics, SeriesAndWatsonAgreeWhereBothApply) {
  Random random(5);
  for (int trial = 0; trial < 25; ++trial) {
    const double radius = random.uniform(0.08, 0.2);
    const std::vector<Layer> coat{{Material::constant({1.6, 0.03}), 1e-3},
                                  {Material::tissue("skin_dry"), 1e-3}};
    const Cylinder body(radius, Material::tissue("muscle"),
                        trial % 4 == 0 ? coat : std::vector<Layer>());
    Scenario scenario{body,
                      LineSource{random.polarisation(), radius + random.uniform(0, 0.005)},
                      random.uniform(2e10, 6e10),
                      {}};
    for (int i = 0; i < 6; ++i) {
      scenario.points.push_back({radius + random.uniform(-0.001, 0.006), random.uniform(1.4, 2)});
    }
    const std::vector<FieldValue> watson = scenario.solve(1e-9, Method::watson);
    const std::vector<FieldValue> series = scenario.solve(1e-12, Method::extended);
    for (std::size_t i = 0; i < watson.size(); ++i) {
      EXPECT_LE(watson[i].rel_err, 1e-9) << scenario.describe();
      EXPECT_LE(error_of(watson[i], {series[i].axial, series[i].radial, series[i].azimuthal, 0},
                         scenario.polarisation()),
                watson[i].rel_err + series[i].rel_err)
          << scenario.describe();
    }
  }
}

/// A mode trapped in a lossless core answers to each rounding of k a many times over.
TEST(Physics, AResonantCoreAgainstArb) {
  const Scenario scenario{Cylinder(3.4165579760720317, Material::constant(49.50314493367424),
                                   {{Material::air(), 0.09827337132627595}}),
                          LineSource{Polarisation::hz, 3.0270145266675748, 1.9303018717991494},
                          1094175758.2412946,
                          {{3.318287291511684, 1.0077775835673108}}};
  const ExactField exact = arb_field(scenario, scenario.points[0], 10000).value();
  for (const Method method : {Method::series, Method::automatic}) {
    const FieldValue value = scenario.solve(1e-12, method)[0];
    EXPECT_LE(error_of(value, exact, Polarisation::hz), value.rel_err);
  }
}

/// Rounding the two radii of a thin layer changes its thickness, and so every term alike.
TEST(Physics, AThinLayerInLineWithTheSource) {
  const Cylinder body(1e-3, Material::constant({0.08, 0.02}),
                      {{Material::constant({100, 8000}), 2e-11}, {Material::air(), 6e-6}});
  Random random(6);
  for (int trial = 0; trial < 3; ++trial) {
    const Scenario scenario{body,
                            LineSource{Polarisation::hz, 1.002e-3},
                            random.uniform(5e4, 1e5),
                            {{0.9999999e-3, 0}}};
    const FieldValue value =
        FieldPlan(body, scenario.source, scenario.frequency, {1e-12, Method::series})
            .evaluate(scenario.points[0]);
    EXPECT_LE(difference(value.axial, scenario.solve(1e-12, Method::extended)[0].axial),
              value.rel_err);
  }
}

}  // namespace
}  // namespace creepwave::testing
