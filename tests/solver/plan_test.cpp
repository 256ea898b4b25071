// What a plan promises besides its numbers: threads, choice of method, and refusals.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <thread>

#include "support/scenario.hpp"

namespace creepwave::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

Cylinder torso() { return {0.16, Material::tissue("skin_dry")}; }
constexpr LineSource antenna{Polarisation::ez, 0.17};

std::vector<Point> cloud(std::size_t count) {
  Random random(1);
  std::vector<Point> points(count);
  for (Point& point : points) {
    point = {random.uniform(0.1, 0.3), random.uniform(-pi, pi)};
  }
  return points;
}

bool identical(const std::vector<FieldValue>& a, const std::vector<FieldValue>& b) {
  return std::ranges::equal(a, b, [](const FieldValue& x, const FieldValue& y) {
    return x.axial == y.axial && x.radial == y.radial && x.azimuthal == y.azimuthal &&
           x.rel_err == y.rel_err && x.method == y.method;
  });
}

TEST(Plan, ResultsDoNotDependOnThreadsOrOnEarlierCalls) {
  const std::vector<Point> points = cloud(20000);
  const std::vector<FieldValue> alone =
      FieldPlan(torso(), antenna, 6e10, {1e-8, Method::automatic, true, 1}).evaluate(points);
  const FieldPlan plan(torso(), antenna, 6e10, {1e-8, Method::automatic, true, 2});
  EXPECT_LT(plan.evaluate(Point{0.16, 3}).rel_err, 1e-8);
  std::vector<FieldValue> other;
  std::thread thread([&] { other = plan.evaluate(points); });
  EXPECT_TRUE(identical(plan.evaluate(points), alone));
  thread.join();
  EXPECT_TRUE(identical(other, alone));
}

TEST(Plan, ACloudIsHonestWhicheverMethodEachPointGets) {
  const std::vector<Point> points = cloud(3000);
  const Cylinder dressed(
      0.16, Material::tissue("muscle"),
      {{Material::tissue("skin_dry"), 1.5e-3}, {Material::tissue("fat_not_infiltrated"), 8e-3}});
  for (const Cylinder& body : {torso(), dressed}) {
    const std::vector<FieldValue> values =
        FieldPlan(body, antenna, 6e10, {1e-6, Method::automatic, true}).evaluate(points);
    const std::vector<FieldValue> exact =
        FieldPlan(body, antenna, 6e10, {1e-12, Method::extended, true}).evaluate(points);
    std::size_t by_watson = 0;
    for (std::size_t i = 0; i < points.size(); ++i) {
      // The floor is above 1e-12 V/m at all of these points.
      ASSERT_LE(error_of(values[i], {exact[i].axial, exact[i].radial, exact[i].azimuthal, 5e-12},
                         Polarisation::ez),
                values[i].rel_err + exact[i].rel_err);
      ASSERT_LE(values[i].rel_err, 1e-6);
      by_watson += values[i].method == Method::watson ? 1 : 0;
    }
    EXPECT_GT(by_watson, 300);
    EXPECT_LT(by_watson, 2000);
  }
}

TEST(Plan, RingsAgreeWithScatteredPoints) {
  std::vector<Point> rings;
  for (const double rho : {0.16, 0.18, 0.1801, 0.15}) {
    for (int step = 0; step < 45; ++step) {
      rings.push_back({rho, 0.07 * step - 1});
    }
  }
  const FieldPlan exact(torso(), antenna, 1e10, {1e-12, Method::extended, true});
  for (const Options& options :
       {Options{1e-7, Method::series, false}, Options{1e-7, Method::series, true},
        Options{1e-12, Method::extended, true}}) {
    const std::vector<FieldValue> values =
        FieldPlan(torso(), antenna, 1e10, options).evaluate(rings);
    for (std::size_t i = 0; i < rings.size(); ++i) {
      const FieldValue alone = exact.evaluate(rings[i]);
      ASSERT_LE(error_of(values[i], {alone.axial, alone.radial, alone.azimuthal, 0},
                         Polarisation::ez, options.components),
                values[i].rel_err + alone.rel_err);
      ASSERT_LE(values[i].rel_err, options.tolerance);
    }
  }
}

TEST(Plan, AForcedMethodSaysWhereItFails) {
  EXPECT_GT(
      FieldPlan(torso(), antenna, 1e11, {1e-6, Method::series}).evaluate(Point{0.18, pi}).rel_err,
      1e-3);
  const FieldPlan watson(torso(), antenna, 1e11, {1e-6, Method::watson});
  EXPECT_EQ(watson.evaluate(Point{0.18, 0}).rel_err, HUGE_VAL);
  EXPECT_EQ(watson.evaluate(Point{0, 0}).rel_err, HUGE_VAL);
  const FieldPlan layered(named_body("torso"), antenna, 2.45e9, {1e-6, Method::watson});
  EXPECT_EQ(layered.evaluate(Point{0.18, 0}).rel_err, HUGE_VAL);
}

TEST(Plan, AnObserverOnTheSourceSpoilsNoOther) {
  const std::vector<Point> points{{0.17, 0}, {0.18, 0}, {0.17, 2 * pi}, {0.17, 1e-9}};
  const std::vector<FieldValue> values = FieldPlan(torso(), antenna, 3e9).evaluate(points);
  for (const std::size_t i : {0, 2}) {
    EXPECT_TRUE(std::isnan(values[i].axial.real()));
    EXPECT_EQ(values[i].rel_err, HUGE_VAL);
  }
  EXPECT_LE(values[1].rel_err, 1e-6);
  EXPECT_LE(values[3].rel_err, 1e-6);
}

TEST(Plan, AnyRealAngleWillDo) {
  const FieldPlan plan(torso(), antenna, 3e9, {1e-12});
  for (const double phi : {-7.0, 1e6, 1e15, -1e300}) {
    const Complex expected =
        plan.evaluate(Point{0.18, std::atan2(std::sin(phi), std::cos(phi))}).axial;
    EXPECT_LT(std::abs(plan.evaluate(Point{0.18, phi}).axial / expected - 1.0), 3e-12) << phi;
  }
}

TEST(Plan, RefusalsNameTheirCause) {
  const auto refusal = [](const Cylinder& body, const Source& source, double frequency, Point point,
                          const Options& options = {}) {
    return [=] { return FieldPlan(body, source, frequency, options).evaluate(point); };
  };
  const auto says = [](const char* text) { return ThrowsMessage<InputError>(HasSubstr(text)); };
  const Point point{0.18, 0};
  EXPECT_THAT(refusal(torso(), antenna, 10, point), says("k0 a"));
  EXPECT_THAT(refusal(torso(), antenna, 4e12, point), says("k0 a"));
  EXPECT_THAT(refusal(torso(), antenna, std::nan(""), point), says("frequency"));
  EXPECT_THAT(refusal(torso(), antenna, 3e9, {2e4, 0}), says("k0 rho"));
  EXPECT_THAT(refusal(torso(), antenna, 3e9, {-1, 0}), says("not negative"));
  EXPECT_THAT(refusal(torso(), antenna, 3e9, {std::nan(""), 0}), says("finite"));
  EXPECT_THAT(refusal(torso(), antenna, 3e9, {0.18, HUGE_VAL}), says("angle"));
  EXPECT_THAT(refusal(torso(), antenna, 3e9, point, {1e-13}), says("tolerance"));
  EXPECT_THAT(refusal({0.2, Material::perfect_conductor()}, antenna, 3e9, point),
              says("inside a perfect conductor"));
  EXPECT_THAT(
      refusal({0.16, Material::tissue("muscle"), {}, Boundary::impedance}, antenna, 3e9, {0.1, 0}),
      says("no field"));
  EXPECT_THAT(
      [] {
        return Cylinder(0.01, Material::air(), {{Material::air(), 0.01}});
      },
      says("leaves no core"));
  EXPECT_THAT(
      [] {
        return Cylinder(1, Material::air(), std::vector<Layer>(65, {Material::air(), 0.01}));
      },
      says("limit is 64"));
}

TEST(PolarPoints, AreThoseOfHypotAndAtan2) {
  Random random(9);
  std::vector<double> x{0, -0.0, 1, -1, -1, 0, 0, 1e-200, 1e200, 2, -2, HUGE_VAL};
  std::vector<double> y{0, 0, 0, 0, -0.0, 3, -3, 1e-200, -1e200, 2, 2, 1};
  constexpr std::size_t on_axes = 7;
  while (x.size() < 20003) {
    x.push_back(random.uniform(-1, 1) * random.log_uniform(1e-3, 1));
    y.push_back(random.uniform(-1, 1) * random.log_uniform(1e-3, 1));
  }
  std::vector<Point> points(x.size());
  polar_points(x, y, points);
  for (std::size_t i = 0; i < x.size(); ++i) {
    ASSERT_DOUBLE_EQ(points[i].rho, std::hypot(x[i], y[i])) << i;
    ASSERT_NEAR(points[i].phi, std::atan2(y[i], x[i]), i < on_axes ? 0 : 0x1p-51) << i;
  }
  x[3] = NAN;
  polar_points(x, y, points);
  EXPECT_TRUE(std::isnan(points[3].rho));
  EXPECT_THROW(polar_points(x, {}, points), InputError);
}

}  // namespace
}  // namespace creepwave::testing
