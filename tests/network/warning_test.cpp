#include <fmt/format.h>

#include "creepwave/limits.hpp"
#include "network/setting.hpp"
#include "numeric/constants.hpp"

namespace creepwave::testing {
namespace {

TEST(Warnings, AGainThatRestsOnAnImpossibleQ) {
  const AnyBody torso = AnyBody::named("torso");
  const auto implant =
      link_of(torso, antenna_at("loop-rho:diameter=30mm,sigma=5.8e7,radius=0.25mm", {0.163}),
              antenna_at("magnetic-rho", {0.154}, 2e-3), 13.56e6);
  EXPECT_TRUE(says(implant.warnings, "in the receiver, but a real antenna"));
  const PlacedAntenna dipole = antenna_at("wire-z:length=56mm", {0.165});
  EXPECT_TRUE(link_of(torso, dipole, dipole.at({0.165, 1, 0}), 2.45e9).warnings.empty());
  // A point at a loop's centre has the room of its radius.
  EXPECT_TRUE(link_of(torso, antenna_at("loop-rho:diameter=40mm,sigma=5.8e7", {0.17}),
                      antenna_at("magnetic-rho", {0.17}), 2.45e9)
                  .warnings.empty());
}

TEST(Warnings, CrossedAntennasAreAtANull) {
  const AnyBody arm = AnyBody::named("arm");
  const double rho = arm.interfaces().front() + 0.022;
  const PlacedAntenna tx = antenna_at("wire-z:length=74mm", {rho});
  for (const char* rx : {"wire-phi:length=74mm", "electric-phi"}) {
    const auto crossed = link_of(arm, tx, antenna_at(rx, {rho + 0.01, 0.35, 0}), 403e6);
    EXPECT_EQ(crossed.value.matched.path_gain, 0) << rx;
    EXPECT_LE(crossed.value.matched.rel_err, 1e-3);
    EXPECT_TRUE(says(crossed.warnings, "null of symmetry"));
    EXPECT_GT(
        link_of(arm, tx, antenna_at(rx, {rho + 0.01, 0.35, 1e-4}), 403e6).value.matched.path_gain,
        0);
  }
}

TEST(Warnings, AnOuterLayerIsTissueOrACoverOrRefused) {
  const auto warnings_under = [](const char* layer) {
    const std::array quantity{ExposureQuantity::apd_4cm2};
    return validate_exposure(
        AnyBody(Cylinder(0.16, Material::parse("muscle"), {{Material::parse(layer), 1.5e-3}})),
        antenna_at("wire-z:length=5mm", {0.163}), 28e9, quantity);
  };
  EXPECT_THAT([&] { warnings_under("eps=16.55,sigma=25.8"); },
              ::testing::ThrowsMessage<InputError>(::testing::HasSubstr("cover=true")));
  EXPECT_TRUE(warnings_under("eps=16.55,sigma=25.8,density=1109").empty());
  EXPECT_NO_THROW(warnings_under("eps=16.55,sigma=25.8,cover=true"));
  EXPECT_NO_THROW(warnings_under("eps=1.6,sigma=0.1"));
}

TEST(Warnings, TheRulesOfExposureGetTheirHints) {
  const auto hints = [](const char* body, const ExposureRules& rules) {
    return limit_warnings(AnyBody::named(body), usual_quantities(1e9, rules), 1e9, rules);
  };
  EXPECT_TRUE(says(hints("arm", {}), "limb"));
  EXPECT_TRUE(hints("arm", {.part = BodyPart::limbs}).empty());
  EXPECT_TRUE(hints("torso", {.duty_cycle = 0.01}).empty());
  EXPECT_TRUE(says(hints("torso", {.standard = ExposureStandard::fcc, .duty_cycle = 0.01}),
                   "source-based"));
}

TEST(Warnings, ADeckDrawnFarFromItsOriginIsBroughtThereByItsClearance) {
  const AnyBody torso = AnyBody::named("torso");
  const std::array frequency{2.45e9};
  const auto dipole = [](double x, double y, double z) {
    return deck_at(
        fmt::format("GW 1 21 {0} {1} {3} {0} {2} {3} .0005\nEX 0 1 11", x, y - 0.028, y + 0.028, z),
        {0.165});
  };
  const auto link_from = [&](const PlacedAntenna& tx) {
    return link_of(torso, tx.at_clearance(torso, 5e-3), antenna_at("electric-rho", {0.165, 1, 0.1}),
                   frequency[0]);
  };
  const auto plain = link_from(dipole(0, 0, 0));
  for (const PlacedAntenna& drawn :
       {dipole(0, 0, 10), dipole(0, 0, -10), dipole(0.3, 0, 0), dipole(0, 1, 0)}) {
    EXPECT_TRUE(says(validate_antenna(torso, drawn, frequency[0]), "@clear"));
    EXPECT_NEAR(drawn.at_clearance(torso, 5e-3).clearance(torso), 5e-3, 1e-12);
    const auto moved = link_from(drawn);
    EXPECT_TRUE(moved.warnings.empty());
    EXPECT_LT(std::abs(moved.value.s21 / plain.value.s21 - 1.0), 2e-3);
  }
}

}  // namespace
}  // namespace creepwave::testing
