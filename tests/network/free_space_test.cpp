#include <numbers>

#include "creepwave/exposure.hpp"
#include "creepwave/pattern.hpp"
#include "network/setting.hpp"
#include "numeric/constants.hpp"

namespace creepwave::testing {
namespace {

// Side by side, Z21 / R is 1.5 exp(i x) (1 / ix + 1 / x^2 + i / x^3), with x = k d.
TEST(FreeSpace, ShortDipolesLinkAsTheClosedFormHasIt) {
  for (const double x : {0.5, 3.0, 1e3}) {
    const double distance = x * speed_of_light / (2 * pi * 1e9);
    const Complex z = 1.5 * std::polar(1.0, x) * Complex(1 / (x * x), 1 / (x * x * x) - 1 / x);
    const double c = std::abs(z) / std::sqrt(1 - z.real() * z.real());
    for (const char* kind : {"electric-z", "magnetic-z"}) {
      const Link link = link_of(AnyBody::none(), antenna_at(kind, {}),
                                antenna_at(kind, {distance, 1, 0}), 1e9, 1e-9)
                            .value.matched;
      EXPECT_LE(link.rel_err, 1e-9);
      EXPECT_NEAR(std::abs(link.s21) * (1 + std::hypot(1, c)) / c, 1, 1e-9);
      EXPECT_EQ(link.tx_efficiency, 1);
    }
  }
}

TEST(FreeSpace, FarWiresFollowFriisWithTheirOwnPatterns) {
  const AnyBody none = AnyBody::none();
  const PlacedAntenna dipole = antenna_at("wire-z:length=56mm,sigma=1e5", {});
  const std::array theta{pi / 2};
  const double gain = radiation_pattern(none, dipole, 2.45e9, theta, theta).value[0].gain();
  const AntennaPower power = antenna_power(none, dipole, 2.45e9).value;
  EXPECT_NEAR(power.radiated + power.ohmic, 1, 1e-3);
  EXPECT_NEAR(gain / power.radiated, 1.63, 0.01);
  const double friis = std::pow(gain * speed_of_light / (4 * pi * 2.45e9 * 100), 2);
  EXPECT_NEAR(link_of(none, dipole, dipole.at({100}), 2.45e9).value.matched.path_gain / friis, 1,
              3e-3);
}

TEST(FreeSpace, HasNoExposureAndNoClearance) {
  const PlacedAntenna dipole = antenna_at("wire-z:length=56mm", {});
  const std::array quantity{ExposureQuantity::sar_1g};
  EXPECT_THROW(peak_exposure(AnyBody::none(), dipole, 2.45e9, quantity), InputError);
  EXPECT_THROW(static_cast<void>(dipole.at_clearance(AnyBody::none(), 5e-3)), InputError);
}

}  // namespace
}  // namespace creepwave::testing
