#include "creepwave/dipole.hpp"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include "solver/dipole_fields.hpp"
#include "support/reference_table.hpp"

namespace creepwave::testing {
namespace {

Dipole random_dipole(Random& random, const Cylinder& body, double height) {
  const double rho = radius_in(random, body, random.below(body.layers().size() + 2));
  const bool in_metal = body.material_of(body.region_at(rho)).is_perfect_conductor();
  Dipole dipole{random.chance(0.5) ? DipoleKind::electric : DipoleKind::magnetic,
                {},
                {in_metal ? 1.2 * body.radius() : rho, random.uniform(-pi, pi),
                 random.uniform(-height, height)}};
  for (double& part : dipole.direction) {
    part = random.uniform(-1, 1);
  }
  const double length = std::hypot(dipole.direction[0], dipole.direction[1], dipole.direction[2]);
  for (double& part : dipole.direction) {
    part /= length;
  }
  return dipole;
}

/// Thick layers, so that no series is long.
Cylinder limb(Random& random) {
  const Material coat =
      random.chance(0.5) ? Material::constant(3) : Material::constant({4, 1}, 0, {2, 0.4});
  return {0.03,
          random.chance(0.2) ? Material::perfect_conductor() : random.tissue(),
          {{coat, 0.008}, {random.tissue(), 0.01}}};
}

TEST(Dipole, ReferenceTableOnEachTarget) {
  const std::vector<DipoleCase> cases = read_dipole_reference("dipoles");
  const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  for (const std::int64_t target : targets) {
    hwy::SetSupportedTargetsForTest(target);
    // The slower targets take every fifth case, which still has each kind of dipole.
    for (std::size_t c = 0; c < cases.size(); c += target == targets.front() ? 1 : 5) {
      const DipoleCase& entry = cases[c];
      const Options options{c % 2 == 0 ? 1e-8 : 1e-4,
                            c == 25 ? Method::extended : Method::automatic};
      const std::vector<DipoleField> values =
          DipolePlan(entry.body, entry.dipole, entry.frequency, options).evaluate(entry.points);
      for (std::size_t i = 0; i < values.size(); ++i) {
        EXPECT_LE(values[i].rel_err, options.tolerance) << c;
        EXPECT_LE(gap_between(values[i], entry.fields[i]), values[i].rel_err + 1e-10) << c;
      }
    }
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST(Dipole, ABodyOfAirLeavesTheFreeSpaceField) {
  Random random(1);
  const Cylinder body(0.05, Material::air(), {{Material::air(), 0.02}});
  for (int trial = 0; trial < 24; ++trial) {
    const double frequency = random.log_uniform(1e8, 1e10);
    Dipole dipole = random_dipole(random, body, 0.1);
    Point3 point = random_dipole(random, body, 0.3).position;
    dipole.position.rho = trial % 8 == 0 ? 0 : dipole.position.rho;
    point.rho = trial % 8 == 1 ? 0 : point.rho;
    const DipoleField value = DipolePlan(body, dipole, frequency, eight_digits).evaluate(point);
    EXPECT_LE(value.rel_err, 1e-8) << trial;
    EXPECT_LE(gap_between(value, in_free_space(dipole, frequency, point)), value.rel_err + 1e-13)
        << trial;
  }
}

TEST(Dipole, ReciprocityBetweenAnyTwoRegionsAndKinds) {
  Random random(2);
  for (int trial = 0; trial < 24; ++trial) {
    const Cylinder body = limb(random);
    const double frequency = random.log_uniform(4e8, 6e9);
    // The reaction is E . J - H . M.
    const auto reaction = [&](const Dipole& from, const Dipole& on) {
      const DipoleField field =
          DipolePlan(body, from, frequency, eight_digits).evaluate(on.position);
      EXPECT_LE(field.rel_err, 1e-8) << trial;
      const Vector& v = on.kind == DipoleKind::electric ? field.e : field.h;
      const Complex sum = v[0] * on.direction[0] + v[1] * on.direction[1] + v[2] * on.direction[2];
      return std::pair(on.kind == DipoleKind::electric ? sum : -sum, field.rel_err * length_of(v));
    };
    const Dipole a = random_dipole(random, body, 0.03);
    const Dipole b = random_dipole(random, body, 0.03);
    const auto [there, there_error] = reaction(a, b);
    const auto [back, back_error] = reaction(b, a);
    EXPECT_LE(std::abs(there - back), there_error + back_error) << trial;
  }
}

TEST(Dipole, TangentialFieldsAndNormalFluxCrossEachInterface) {
  Random random(3);
  for (int trial = 0; trial < 12; ++trial) {
    const Cylinder body = limb(random);
    const double frequency = random.log_uniform(4e8, 6e9);
    const std::size_t interface = random.below(3);
    const Point3 outside{body.interfaces()[interface], random.uniform(-pi, pi),
                         random.uniform(-0.04, 0.04)};
    const std::vector<Point3> points{outside, {outside.rho - 1e-15, outside.phi, outside.z}};
    const std::vector<DipoleField> values =
        DipolePlan(body, random_dipole(random, body, 0.01), frequency, eight_digits)
            .evaluate(points);
    const DipoleField& outer = values[0];
    const Material& above = body.material_of(interface);
    const Material& below = body.material_of(interface + 1);
    if (below.is_perfect_conductor()) {
      EXPECT_LT(length_of({0, outer.e[1], outer.e[2]}), 1e-8 * length_of(outer.e));
      EXPECT_LT(std::abs(outer.h[0]), 1e-8 * length_of(outer.h));
      continue;
    }
    DipoleField continued = values[1];
    const Complex contrast = below.permittivity(frequency) / above.permittivity(frequency);
    continued.e[0] *= contrast;
    continued.h[0] *= below.permeability(frequency) / above.permeability(frequency);
    EXPECT_LT(gap_between(continued, outer), 2e-8 * (std::abs(contrast) + 1 / std::abs(contrast)))
        << trial;
  }
}

/// The trapezoidal rule, with a smooth window in place of the slow, oscillating tail.
TEST(Dipole, AxialDipolesAlongALineAreTheLineSource) {
  const Cylinder body(0.04, Material::tissue("muscle"),
                      {{Material::tissue("fat_not_infiltrated"), 0.005}});
  constexpr double frequency = 5e9;
  constexpr double step = 0.004;
  std::vector<Point3> line;
  for (int i = -400; i <= 400; ++i) {
    line.push_back({0.05, 2, step * i});
  }
  for (const Polarisation polarisation : {Polarisation::ez, Polarisation::hz}) {
    const bool electric = polarisation == Polarisation::ez;
    const Dipole dipole{electric ? DipoleKind::electric : DipoleKind::magnetic, {0, 0, 1}, {0.055}};
    const std::vector<DipoleField> values =
        DipolePlan(body, dipole, frequency, eight_digits).evaluate(line);
    Complex sum = 0;
    for (std::size_t i = 0; i < line.size(); ++i) {
      sum += step * std::erfc((std::abs(line[i].z) - 0.9) / 0.14) / 2 *
             (electric ? values[i].e[2] : values[i].h[2]);
    }
    const FieldValue expected = FieldPlan(body, LineSource{polarisation, 0.055}, frequency, {1e-11})
                                    .evaluate(Point{0.05, 2});
    EXPECT_LT(std::abs(sum / expected.axial - 1.0), 1e-7);
  }
}

TEST(Dipole, TheDeepShadowAtSixtyGigahertz) {
  const Cylinder body(0.08, Material::tissue("skin_dry"));
  const Dipole dipole{DipoleKind::electric, {0, 0, 1}, {0.085}};
  const std::vector<Point3> points{{0.085, 1, 0.05}, {0.085, pi, 0.02}};
  const std::vector<DipoleField> exact =
      DipolePlan(body, dipole, 6e10, {1e-10, Method::extended}).evaluate(points);
  const std::vector<DipoleField> chosen = DipolePlan(body, dipole, 6e10).evaluate(points);
  const std::vector<DipoleField> plain =
      DipolePlan(body, dipole, 6e10, {1e-6, Method::series}).evaluate(points);
  for (std::size_t i = 0; i < points.size(); ++i) {
    EXPECT_LE(exact[i].rel_err, 1e-10);
    EXPECT_LE(chosen[i].rel_err, 1e-6);
    EXPECT_LE(gap_between(chosen[i], exact[i]), chosen[i].rel_err + exact[i].rel_err);
    EXPECT_LE(gap_between(plain[i], exact[i]), plain[i].rel_err);
  }
  EXPECT_GT(plain[1].rel_err, 1e-6);
}

TEST(Dipole, OnTheSkinIsTheLimitOfJustAboveIt) {
  const Cylinder body(0.04, Material::tissue("muscle"),
                      {{Material::tissue("fat_not_infiltrated"), 0.005}});
  const auto at = [&](double height) {
    const DipoleField field =
        DipolePlan(body, {DipoleKind::electric, {1, 1, 0}, {0.04 + height}}, 2e9, eight_digits)
            .evaluate(Point3{0.04, 1.5, 0.03});
    EXPECT_LE(field.rel_err, 1e-8);
    return field;
  };
  // The field is smooth in the height, so a cubic through four heights finds it at a fifth.
  DipoleField extrapolated{};
  for (const auto& [steps, weight] :
       {std::pair(1, 4.0), std::pair(2, -6.0), std::pair(3, 4.0), std::pair(4, -1.0)}) {
    const DipoleField field = at(steps * 1e-4);
    for (std::size_t i = 0; i < 3; ++i) {
      extrapolated.e[i] += weight * field.e[i];
      extrapolated.h[i] += weight * field.h[i];
    }
  }
  EXPECT_LT(gap_between(at(0), extrapolated), 3e-7);
}

/// The weak electric field of a loop is the remainder of terms 1 / (k0 a) times larger.
TEST(Dipole, ALoopBesideATinyBodyMeetsTheTolerance) {
  const Cylinder body(1e-5 / wavenumber(1e9), Material::constant({0.3, 0.4}));
  const double a = body.radius();
  const DipolePlan plan(body, {DipoleKind::magnetic, {0, 1, 0}, {1.014 * a}}, 1e9, eight_digits);
  EXPECT_LE(plan.evaluate(Point3{1.2 * a, 1.6, 0.2 * a}).rel_err, 1e-8);
}

TEST(Dipole, ResultsDoNotDependOnThreads) {
  const Cylinder body(0.04, Material::tissue("muscle"));
  const Dipole dipole{DipoleKind::magnetic, {0, 1, 1}, {0.05}};
  const std::vector<Point3> points{{0.05, 1, 0.05}, {0.03, 2, 0}, {0.05, 0, 0}};
  const std::vector<DipoleField> one =
      DipolePlan(body, dipole, 1e9, {.threads = 1}).evaluate(points);
  const std::vector<DipoleField> two =
      DipolePlan(body, dipole, 1e9, {.threads = 2}).evaluate(points);
  EXPECT_TRUE(one[0].e == two[0].e && one[1].h == two[1].h);
  EXPECT_TRUE(std::isnan(one[2].e[0].real()));
  EXPECT_EQ(one[2].rel_err, HUGE_VAL);
}

TEST(Dipole, SaysWhatItCannotDo) {
  const Cylinder body(0.04, Material::tissue("muscle"));
  const Dipole dipole{DipoleKind::electric, {1, 0, 0}, {0.05}};
  EXPECT_THROW(DipolePlan(body, {DipoleKind::electric, {0, 0, 0}, {0.05}}, 1e9), InputError);
  EXPECT_EQ(DipolePlan(body, dipole, 1e9, {1e-6, Method::watson}).evaluate(Point3{0.06}).rel_err,
            HUGE_VAL);
  EXPECT_THROW(DipolePlan(Cylinder(0.04, body.core(), {}, Boundary::impedance), dipole, 1e9),
               InputError);
  EXPECT_THROW(std::ignore = DipolePlan(body, dipole, 1e9).evaluate(Point3{0.05, 0, std::nan("")}),
               InputError);
}

}  // namespace
}  // namespace creepwave::testing
