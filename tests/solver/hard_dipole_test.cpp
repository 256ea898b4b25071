// Dipoles in the deep shadow, on the skin, on a flat body and far away.

#include <gtest/gtest.h>

#include "solver/dipole_fields.hpp"
#include "support/reference_table.hpp"

namespace creepwave::testing {
namespace {

constexpr std::array both_kinds{DipoleKind::electric, DipoleKind::magnetic};

DipoleField field_to(double tolerance, const Cylinder& body, const Dipole& dipole, double frequency,
                     Point3 point) {
  const DipoleField field = DipolePlan(body, dipole, frequency, {tolerance}).evaluate(point);
  EXPECT_LE(field.rel_err, tolerance);
  return field;
}

DipoleField weighted_sum(double x, const DipoleField& a, double y, const DipoleField& b) {
  DipoleField sum;
  for (std::size_t i = 0; i < 3; ++i) {
    sum.e[i] = x * a.e[i] + y * b.e[i];
    sum.h[i] = x * a.h[i] + y * b.h[i];
  }
  return sum;
}

/// The reaction is E . J - H . M. The directions are unit vectors.
void expect_reciprocal(const Cylinder& body, const Dipole& a, const Dipole& b, double frequency) {
  const auto reaction = [&](const Dipole& from, const Dipole& on) {
    const DipoleField field = field_to(1e-6, body, from, frequency, on.position);
    const Vector& v = on.kind == DipoleKind::electric ? field.e : field.h;
    const Complex sum = v[0] * on.direction[0] + v[1] * on.direction[1] + v[2] * on.direction[2];
    return std::pair(on.kind == DipoleKind::electric ? sum : -sum, field.rel_err * length_of(v));
  };
  const auto [there, there_error] = reaction(a, b);
  const auto [back, back_error] = reaction(b, a);
  EXPECT_LE(std::abs(there - back), there_error + back_error);
  EXPECT_LT(there_error + back_error, 1e-4 * std::abs(there));
}

TEST(HardDipole, ReferenceTable) {
  const std::vector<DipoleCase> cases = read_dipole_reference("hard_dipoles");
  for (std::size_t c = 0; c < cases.size(); ++c) {
    const DipoleCase& entry = cases[c];
    const double tolerance = c % 2 == 0 ? 1e-6 : 1e-3;
    const std::vector<DipoleField> values =
        DipolePlan(entry.body, entry.dipole, entry.frequency, {tolerance}).evaluate(entry.points);
    for (std::size_t i = 0; i < values.size(); ++i) {
      EXPECT_LE(values[i].rel_err, tolerance) << c << ' ' << i;
      // The table is good to 1e-8.
      EXPECT_LE(gap_between(values[i], entry.fields[i]), values[i].rel_err + 1e-8) << c << ' ' << i;
    }
  }
}

TEST(HardDipole, ALooseToleranceIsMetWhereATightOneIs) {
  const Cylinder arm = named_body("arm");
  const Dipole dipole{DipoleKind::electric, {0, 0, 1}, {0.05}};
  // From release 0.1.0, by the series in double-double precision.
  const DipoleField exact{{Complex(-15.911231045815791, 72.74214881089124), 0,
                           Complex(-302.5976834103186, 156.04462233113517)},
                          {0, Complex(-1.603515845462786, 1.2901142354648003), 0},
                          2e-10};
  for (const double tolerance : {1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8}) {
    SCOPED_TRACE(tolerance);
    const DipoleField field = field_to(tolerance, arm, dipole, 2.45e9, {0.0025, 0, 0.3});
    EXPECT_LE(gap_between(field, exact), field.rel_err + exact.rel_err);
  }
}

/// A shielded rod guides a wave whose phase runs against its power. Its pole lies below the real kz
/// axis, where a path that avoids the forward waves would cross it.
TEST(HardDipole, ABackwardWaveIsOnTheRightSideOfThePath) {
  const Cylinder body(0.03, Material::constant({40, 0.1}),
                      {{Material::constant({1, 1e4}), 0.001}, {Material::air(), 0.009}});
  const Dipole dipole{DipoleKind::electric, {1, 0, 0}, {0.01}};
  const std::vector<Point3> points{{0.006, 1, 0.02}, {0.006, 1, 3}};
  const DipoleField alone = field_to(1e-8, body, dipole, 1e9, points[0]);
  // arb_dipole confirms this value, in some seconds.
  EXPECT_LT(std::abs(alone.e[0] / Complex(-22259.1947, -22146.4991) - 1.0), 2e-8);
  // A far companion draws the path towards the axis.
  const DipoleField paired = DipolePlan(body, dipole, 1e9).evaluate(points).front();
  EXPECT_LE(paired.rel_err, 1e-6);
  EXPECT_LE(gap_between(paired, alone), paired.rel_err + alone.rel_err);
}

TEST(HardDipole, WatsonAgreesWithTheSeriesInTheShadow) {
  const Cylinder body(
      0.08, Material::tissue("muscle"),
      {{Material::tissue("skin_dry"), 0.0015}, {Material::tissue("fat_not_infiltrated"), 0.004}});
  const std::vector<Point3> points{{0.085, radians(120), 0.05}, {0.09, radians(170), -0.02}};
  for (const DipoleKind kind : both_kinds) {
    const Dipole dipole{kind, {1, -2, 2}, {0.085}};
    const std::vector<DipoleField> exact =
        DipolePlan(body, dipole, 6e10, {1e-9, Method::extended}).evaluate(points);
    const std::vector<DipoleField> forced =
        DipolePlan(body, dipole, 6e10, {1e-6, Method::watson}).evaluate(points);
    for (std::size_t i = 0; i < points.size(); ++i) {
      EXPECT_LE(exact[i].rel_err, 1e-9);
      EXPECT_EQ(forced[i].method, Method::watson);
      EXPECT_LE(forced[i].rel_err, 1e-6);
      EXPECT_LE(gap_between(forced[i], exact[i]), forced[i].rel_err + exact[i].rel_err);
    }
  }
}

TEST(HardDipole, AutoTakesWatsonBehindTheTorsoAtSixtyGigahertz) {
  const Dipole dipole{DipoleKind::electric, {1, 0, 0}, {0.165}};
  EXPECT_EQ(field_to(1e-6, named_body("torso"), dipole, 6e10, {0.165, radians(150), 0.2}).method,
            Method::watson);
}

TEST(HardDipole, IsReciprocalOnTheSkinAndTenMicronsAboveIt) {
  const Cylinder torso = named_body("torso");
  for (const DipoleKind kind : both_kinds) {
    for (const double height : {0.0, 1e-5}) {
      SCOPED_TRACE(height);
      const double rho = torso.radius() + height;
      expect_reciprocal(torso, {DipoleKind::electric, {0.6, 0, 0.8}, {rho}},
                        {kind, {0.48, 0.64, 0.6}, {rho, 0.4, 0.1}}, 2.45e9);
    }
  }
}

/// Along the axis the curvature's share falls as 1 / radius, so two radii give the flat limit.
TEST(HardDipole, ALargeConductorGivesTheImageDipole) {
  constexpr double frequency = 2.45e9;
  for (const DipoleKind kind : both_kinds) {
    for (const double height : {1e-5, 0.01}) {
      SCOPED_TRACE(height);
      const auto above = [&](double radius) {
        return field_to(1e-7, {radius, Material::perfect_conductor()},
                        {kind, {0.48, 0.64, 0.6}, {radius + height}}, frequency,
                        {radius + height, 0, 0.03});
      };
      const Point3 point{1 + height, 0, 0.03};
      const DipoleField flat =
          weighted_sum(1, in_free_space({kind, {0.48, 0.64, 0.6}, {1 + height}}, frequency, point),
                       kind == DipoleKind::electric ? 1 : -1,
                       in_free_space({kind, {0.48, -0.64, -0.6}, {1 - height}}, frequency, point));
      const DipoleField large = above(50);
      EXPECT_LT(gap_between(large, flat), 1e-3);
      EXPECT_LT(gap_between(weighted_sum(5.0 / 3, large, -2.0 / 3, above(20)), flat), 2e-6);
    }
  }
}

TEST(HardDipole, TissueTendsToItsFlatLimitAsOneOverTheRadius) {
  const auto above = [](double radius) {
    const Cylinder body(radius, Material::tissue("muscle"),
                        {{Material::tissue("fat_not_infiltrated"), 0.005}});
    return field_to(1e-7, body, {DipoleKind::electric, {1, 1, 1}, {radius + 0.01}}, 2.45e9,
                    {radius + 0.01, 0, 0.03});
  };
  const DipoleField small = above(20);
  const DipoleField large = above(50);
  EXPECT_LT(gap_between(small, large), 1e-3);
  EXPECT_LT(gap_between(weighted_sum(4.0 / 9, small, 5.0 / 9, large), above(30)), 3e-7);
}

TEST(HardDipole, IsReciprocalAcrossAField) {
  const Dipole worn{DipoleKind::electric, {0.6, 0, 0.8}, {0.165}};
  for (const auto& [kind, place] : {std::pair(DipoleKind::electric, Point3{200, 0.5, 3}),
                                    std::pair(DipoleKind::magnetic, Point3{200, 2.5, -80})}) {
    expect_reciprocal(named_body("torso"), worn, {kind, {0.48, 0.64, 0.6}, place}, 2.8e10);
  }
}

TEST(HardDipole, ALineOfRadiiAgreesWithItsPointsOneByOne) {
  const DipolePlan plan(named_body("arm"), {DipoleKind::electric, {1, 1, 1}, {0.055}}, 2.45e9);
  std::vector<Point3> line;
  line.reserve(600);
  for (int i = 0; i < 600; ++i) {
    line.push_back({2e-4 * i, 1, 0.02});
  }
  const std::vector<DipoleField> together = plan.evaluate(line);
  for (std::size_t i = 0; i < line.size(); ++i) {
    EXPECT_LE(together[i].rel_err, 1e-6) << i;
    if (i % 7 == 0) {
      const DipoleField alone = plan.evaluate(line[i]);
      EXPECT_LE(alone.rel_err, 1e-6) << i;
      EXPECT_LE(gap_between(together[i], alone), together[i].rel_err + alone.rel_err) << i;
    }
  }
}

}  // namespace
}  // namespace creepwave::testing
