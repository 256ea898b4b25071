#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "creepwave/power.hpp"
#include "support/scenario.hpp"

namespace creepwave::testing {
namespace {

double sar_at(const Cylinder& body, const LineSource& source, Point point, bool components) {
  const FieldValue value = FieldPlan(body, source, 1e9, {.components = components}).evaluate(point);
  return specific_absorption_rate(body, source.polarisation, 1e9, point.rho, value);
}

Material ferrite() { return Material::constant({30, 9}, 0, {1.5, 0.2}).with_density(1100); }

TEST(Sar, IsRefusedWithoutTheComponentsThatItNeeds) {
  const auto refusal =
      ::testing::ThrowsMessage<InputError>(::testing::HasSubstr("Options::components"));
  const Cylinder muscle(0.02, Material::tissue("muscle"));
  const Cylinder magnetic(0.02, ferrite());
  const Cylinder coated(0.02, Material::perfect_conductor(), {{ferrite(), 0.01}});
  const LineSource ez{Polarisation::ez, 0.04};
  const LineSource hz{Polarisation::hz, 0.04};
  const Point point{0.01, 1};
  EXPECT_THAT([&] { return sar_at(muscle, hz, point, false); }, refusal);
  EXPECT_THAT([&] { return sar_at(magnetic, ez, point, false); }, refusal);
  EXPECT_THAT([&] { return sar_at(coated, ez, point, false); }, refusal);
  EXPECT_GT(sar_at(coated, ez, point, true), 0);
  EXPECT_NEAR(sar_at(muscle, ez, point, false) / sar_at(muscle, ez, point, true), 1, 4e-6);
  EXPECT_EQ(sar_at(muscle, hz, {0.03, 1}, false), 0);
}

TEST(Sar, OfManyPointsFollowsEachRegion) {
  const Cylinder body(0.02, Material::constant(30, 2).with_density(1000),
                      {{Material::constant(5, 0.1).with_density(500), 0.005}});
  const std::vector<Point> points{{0.01, 0}, {0.018, 1}, {0.03, 2}, {0.001, 3}};
  const std::vector<FieldValue> fields{{3, 0, 0}, {2, 0, 0}, {7, 0, 0}, {1, 0, 0}};
  std::vector<double> rates(4);
  specific_absorption_rates(body, Polarisation::ez, 1e9, points, fields, rates);
  EXPECT_THAT(rates, ::testing::Pointwise(::testing::DoubleNear(1e-15), {9e-3, 4e-4, 0.0, 1e-3}));
  rates.pop_back();
  EXPECT_THROW(specific_absorption_rates(body, Polarisation::ez, 1e9, points, fields, rates),
               InputError);
}

TEST(Sar, TakesAFieldBuiltByHand) {
  const Cylinder body(0.02, Material::constant(30, 2).with_density(1000));
  const auto sar = [&](const FieldValue& field) {
    return specific_absorption_rate(body, Polarisation::hz, 1e9, 0.01, field);
  };
  EXPECT_NEAR(sar({1, 3, 4}), 2 * 25 / 2e3, 1e-15);
  EXPECT_NEAR(sar({1, 3, 0}), 2 * 9 / 2e3, 1e-15);
  EXPECT_THROW(sar({1, 0, 0}), InputError);
  EXPECT_EQ(sar({1, 0, -0.0}), 0);
  EXPECT_EQ(sar({}), 0);
}

TEST(Sar, ATransverseFieldThatVanishesIsNotRefused) {
  const Cylinder coated(0.02, Material::perfect_conductor(), {{ferrite(), 0.01}});
  EXPECT_EQ(sar_at(coated, {Polarisation::ez, 0.01}, {0.01, 1}, true), 0);  // a shorted source
  EXPECT_GT(sar_at(coated, {Polarisation::hz, 0.04}, {0.01, 0}, true), 0);
}

}  // namespace
}  // namespace creepwave::testing
