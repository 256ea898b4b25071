#include "creepwave/oblique.hpp"

#include <gtest/gtest.h>

#include "numeric/gauss_rule.hpp"
#include "support/dipole_scenario.hpp"
#include "support/off_body_reference.hpp"
#include "text/refusal.hpp"

namespace creepwave::testing {
namespace {

Point3 point_in_any_region(Random& random, const Cylinder& body) {
  return {radius_in(random, body, random.below(body.interfaces().size() + 1)),
          random.uniform(-pi, pi), random.uniform(-1, 1)};
}

TEST(Oblique, AtARightAngleIsThePlaneWave) {
  Random random(1);
  for (int trial = 0; trial < 40; ++trial) {
    const Scenario scenario = everyday_scenario(random, 3);
    const PlaneWave plane{random.polarisation(), random.uniform(-pi, pi), {2, -1}};
    const ObliqueWave wave{plane.polarisation, plane.phi, pi / 2, plane.strength};
    const Point3 point = point_in_any_region(random, scenario.body);
    const FieldValue flat = FieldPlan(scenario.body, plane, scenario.frequency,
                                      {.tolerance = 1e-11, .components = true})
                                .evaluate(Point{point.rho, point.phi});
    DipoleField expected{{0, 0, flat.axial}, {flat.radial, flat.azimuthal, 0}};
    if (plane.polarisation == Polarisation::hz) {
      std::swap(expected.e, expected.h);
    }
    const DipoleField field =
        ObliquePlan(scenario.body, wave, scenario.frequency, {1e-11}).evaluate(point);
    EXPECT_LE(field.rel_err, 1e-11) << trial;
    EXPECT_LE(error_of(field, expected, 2e-15), 2e-11) << trial;

    const PowerBudget budget = oblique_power(scenario.body, wave, scenario.frequency);
    const PowerBudget released = power(scenario.body, plane, scenario.frequency, {1e-10});
    EXPECT_NEAR(budget.radiated, released.radiated, 1e-10 * released.radiated) << trial;
    for (std::size_t r = 0; r < released.absorbed.size(); ++r) {
      EXPECT_NEAR(budget.absorbed.at(r), released.absorbed[r], 1e-10 * released.absorbed[r] + 1e-18)
          << trial;
    }
  }
}

TEST(Oblique, InABodyOfAirIsTheIncidentWave) {
  Random random(2);
  const Cylinder air(0.1, Material::air(), {{Material::air(), 0.02}});
  for (int trial = 0; trial < 20; ++trial) {
    const ObliqueWave wave{random.polarisation(), random.uniform(-pi, pi),
                           random.uniform(0.01, 3.13)};
    const Point3 point = point_in_any_region(random, air);
    const double turn = wave.phi - point.phi;
    const double sine = std::sin(wave.theta);
    const double cosine = std::cos(wave.theta);
    const Complex phase =
        std::polar(1.0, -wavenumber(3e9) * (point.rho * sine * std::cos(turn) + point.z * cosine));
    const std::array upward{-cosine * std::cos(turn), -cosine * std::sin(turn), sine};
    const std::array around{-std::sin(turn), std::cos(turn), 0.0};
    const bool ez = wave.polarisation == Polarisation::ez;
    DipoleField expected{};
    for (std::size_t c = 0; c < 3; ++c) {
      expected.e[c] = phase * (ez ? upward[c] : -around[c]);
      expected.h[c] = phase * (ez ? around[c] : upward[c]) / vacuum_impedance;
    }
    EXPECT_LT(error_of(ObliquePlan(air, wave, 3e9, {1e-10}).evaluate(point), expected, 0), 1e-10)
        << trial;
  }
}

TEST(Oblique, MatchesArb) {
  Random random(3);
  for (int trial = 0; trial < 5; ++trial) {
    const Scenario scenario = everyday_scenario(random, 2);
    const ObliqueWave wave{
        random.polarisation(), random.uniform(-pi, pi), random.uniform(0.02, 3.12), {0.6, 0.8}};
    const Point3 point = point_in_any_region(random, scenario.body);
    const DipoleField exact = arb_oblique(scenario.body, wave, scenario.frequency, point);
    for (const double tolerance : {1e-4, 1e-12}) {
      const DipoleField field =
          ObliquePlan(scenario.body, wave, scenario.frequency, {tolerance}).evaluate(point);
      EXPECT_LE(field.rel_err, tolerance) << trial;
      EXPECT_LE(error_of(field, exact, 1e-15), field.rel_err) << trial;
    }
  }
}

TEST(Oblique, EachLayerAbsorbsTheHeatOfItsField) {
  const Cylinder body = named_body("arm");
  const double frequency = 1.5e9;
  const GaussRule& rule = gauss_rule(24);
  constexpr int angles = 32;
  for (const Polarisation polarisation : {Polarisation::ez, Polarisation::hz}) {
    const ObliqueWave wave{polarisation, 0.3, 0.6, 3};
    const ObliquePlan plan(body, wave, frequency, {1e-10});
    const PowerBudget budget = oblique_power(body, wave, frequency);
    for (std::size_t r = 0; r < budget.absorbed.size(); ++r) {
      const double outer = body.interfaces()[r];
      const double inner = r + 1 < budget.absorbed.size() ? body.interfaces()[r + 1] : 0;
      double squares = 0;
      for (std::size_t j = 0; j < rule.nodes.size(); ++j) {
        const double rho = (outer + inner + (outer - inner) * rule.nodes[j]) / 2;
        for (int k = 0; k < angles; ++k) {
          squares += (outer - inner) * rule.weights[j] * pi * rho / angles *
                     std::pow(norm_of(plan.evaluate(Point3{rho, 2 * pi * k / angles, 0.1}).e), 2);
        }
      }
      const double conductivity = body.material_of(r + 1).permittivity(frequency).imag() *
                                  wavenumber(frequency) / vacuum_impedance;
      EXPECT_NEAR(budget.absorbed[r] / (conductivity * squares / 2), 1, 1e-9) << r;
    }
  }
}

/// Far away the scattered wave carries |E|^2 sin(theta) / (2 x 377 ohm) through a cylinder.
TEST(Oblique, ScattersWhatItsFieldCarriesAway) {
  const Cylinder body = named_body("arm");
  const Cylinder air(body.radius(), Material::air());
  const ObliqueWave wave{Polarisation::hz, 0.3, 2.2};
  const ObliquePlan total(body, wave, 1.5e9, {1e-9});
  const ObliquePlan incident(air, wave, 1.5e9, {1e-9});
  constexpr int angles = 32;
  double carried = 0;
  for (int k = 0; k < angles; ++k) {
    const Point3 point{1000, 2 * pi * k / angles, 0};
    const std::array<Complex, 3> e = total.evaluate(point).e;
    const std::array<Complex, 3> own = incident.evaluate(point).e;
    carried += std::pow(norm_of({e[0] - own[0], e[1] - own[1], e[2] - own[2]}), 2) *
               std::sin(wave.theta) * pi * point.rho / (angles * vacuum_impedance);
  }
  EXPECT_NEAR(oblique_power(body, wave, 1.5e9).radiated / carried, 1, 1e-5);
}

TEST(Oblique, RefusesWhatItCannotSolve) {
  const Cylinder body = named_body("arm");
  const auto refused = [](const Cylinder& own, double theta, Method method, Point3 point) {
    return refusal([&] {
      return ObliquePlan(own, {.theta = theta}, 1e9, {.method = method}).evaluate(point);
    });
  };
  EXPECT_TRUE(mentions(refused(body, pi, Method::automatic, {}), {"along the axis"}));
  EXPECT_TRUE(mentions(refused(body, 1, Method::watson, {}), {"no Watson series"}));
  EXPECT_TRUE(mentions(refused(body, 1, Method::automatic, {1, 0, NAN}), {"an observer", "z"}));
  EXPECT_TRUE(mentions(refused({0.1, Material::tissue("muscle"), {}, Boundary::impedance}, 1,
                               Method::automatic, {1}),
                       {"impedance boundary"}));
}

}  // namespace
}  // namespace creepwave::testing
