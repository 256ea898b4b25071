#include "creepwave/link.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "support/reference_table.hpp"

namespace creepwave::testing {
namespace {

/// The gain with both ports matched at once, from z = Z21 / sqrt(R1 R2).
double matched_gain(Complex z) {
  const double c = std::abs(z) / std::sqrt(1 - z.real() * z.real());
  return std::pow(c / (1 + std::hypot(1.0, c)), 2);
}

TEST(Link, ReferenceTable) {
  for (const char* table : {"links", "close_links"}) {
    for (const DipoleCase& entry : read_dipole_reference(table)) {
      const Link link =
          links(entry.body, {entry.dipole}, {entry.dipole}, entry.points, entry.frequency).front();
      EXPECT_LE(link.rel_err, 1e-6) << table;
      EXPECT_NEAR(10 * std::log10(link.path_gain), entry.path_gain_db, 1e-5) << table;
      EXPECT_EQ(link.weakly_coupled, entry.path_gain_db <= -20) << table;
    }
  }
}

TEST(Link, ABodyOfAirGivesFriissFormula) {
  const Cylinder body(0.05, Material::air());
  constexpr double frequency = 6e9;
  constexpr double distance = 3;
  const double x = wavenumber(frequency) * distance;
  const Antenna tx{{DipoleKind::electric, {1, 0, 0}, {0.02}}};
  const Link link = link_between(body, tx, {{DipoleKind::electric, {1, 0, 0}, {0.02, 0, distance}}},
                                 frequency, {1e-8});
  // Each has a directivity of 1.5; the last factor is the near field's.
  const auto side_by_side = [](double kr) {
    const Complex ikr(0, kr);
    return matched_gain(1.5 * std::exp(ikr) / ikr * (1.0 - 1.0 / ikr + 1.0 / (ikr * ikr)));
  };
  EXPECT_NEAR(link.path_gain / side_by_side(x), 1, 2e-8);
  EXPECT_NEAR(link.tx_efficiency, 1, 1e-8);
  EXPECT_TRUE(link.weakly_coupled);

  const Link mixed = link_between(
      body, tx, {{DipoleKind::magnetic, {0, 1, 0}, {0.02, 0, distance}}}, frequency, {1e-8});
  // A loop's port is a quarter of a period from its magnetic moment.
  EXPECT_NEAR(mixed.path_gain / matched_gain(1.5 * std::polar(1 / x, x) * Complex(1, 1 / x)), 1,
              2e-8);

  for (const double gap : {0.002, 0.02}) {
    const Link close =
        link_between(body, tx, {{DipoleKind::electric, {1, 0, 0}, {0.02, 0, gap}}}, frequency);
    EXPECT_NEAR(close.path_gain / side_by_side(wavenumber(frequency) * gap), 1, 2e-6) << gap;
    EXPECT_FALSE(close.weakly_coupled);
  }
}

TEST(Link, CloseLoopsOnTheTorsoHaveTheMatchedGain) {
  const Link link = link_between(named_body("torso"), {{DipoleKind::magnetic, {1, 0, 0}, {0.168}}},
                                 {{DipoleKind::magnetic, {1, 0, 0}, {0.168, 0, 0.04}}}, 13.56e6);
  // Z21 / (2 sqrt(R1 R2)) by release 0.1.0. It is 27 dB, and the matched gain -0.1675 dB.
  const Complex unloaded(0.2192400612261128, 23.295781201206562);
  EXPECT_LE(link.rel_err, 1e-6);
  EXPECT_NEAR(link.path_gain / matched_gain(2.0 * unloaded), 1, 2 * link.rel_err + 1e-12);
  EXPECT_NEAR(std::norm(link.s21), link.path_gain, 1e-15);
}

TEST(Link, OverlappingCapsulesVouchForNoDigit) {
  const Cylinder body(0.05, Material::tissue("muscle"));
  const Antenna implant{{DipoleKind::magnetic, {0, 0, 1}, {0.03}}, 3e-3};
  const std::vector<Point3> places{{0.03, 0, 0.004}, {0.03, 0, 0.02}};
  const std::vector<Link> found = links(body, implant, implant, places, 4.03e8);
  EXPECT_EQ(found[0].rel_err, HUGE_VAL);
  EXPECT_LE(found[1].rel_err, 1e-6);
}

TEST(Link, ADenseSweepAgreesWithItsFrequenciesOneByOne) {
  const Cylinder torso = named_body("torso");
  const Antenna tx{{DipoleKind::electric, {1, 0, 0}, {0.165}}};
  const Antenna rx{{DipoleKind::magnetic, {0, 1, 1}, {0.17}}};
  const std::vector<Point3> places{{0.17, 2, 0.2}, {0.165, 0.1, 0.02}};
  std::vector<double> band(201);
  for (std::size_t f = 0; f < band.size(); ++f) {
    band[f] = 2.4e9 + 4e5 * static_cast<double>(f * 37 % band.size());  // in no order
  }
  const std::vector<std::vector<Link>> swept = sweep_links(torso, tx, rx, places, band);
  ASSERT_EQ(swept.size(), band.size());
  for (std::size_t f = 0; f < band.size(); f += 5) {
    const std::vector<Link> alone = links(torso, tx, rx, places, band[f], {1e-8});
    ASSERT_EQ(swept[f].size(), places.size());
    for (std::size_t i = 0; i < places.size(); ++i) {
      const Link& link = swept[f][i];
      EXPECT_LE(std::max(link.rel_err, link.efficiency_rel_err), 1e-6) << f;
      EXPECT_LE(std::abs(link.s21 / alone[i].s21 - 1.0), link.rel_err + alone[i].rel_err) << f;
      const double allowed = link.efficiency_rel_err + alone[i].efficiency_rel_err;
      EXPECT_NEAR(link.tx_efficiency / alone[i].tx_efficiency, 1, allowed) << f;
      EXPECT_NEAR(link.rx_efficiency / alone[i].rx_efficiency, 1, allowed) << f;
      EXPECT_EQ(link.weakly_coupled, alone[i].weakly_coupled) << f;
    }
  }
}

TEST(Link, IsReciprocalBetweenAnImplantAndAWearable) {
  const Cylinder body(0.05, Material::tissue("muscle"),
                      {{Material::tissue("fat_not_infiltrated"), 0.008}});
  for (const DipoleKind kind : {DipoleKind::electric, DipoleKind::magnetic}) {
    const Antenna implant{{kind, {0.3, 1, 0.5}, {0.03, 0.2, 0.01}}, 3e-3};
    const Antenna wearable{{DipoleKind::electric, {1, 0, 0.2}, {0.06, 1.5, -0.04}}};
    const Link out = link_between(body, implant, wearable, 4.03e8);
    const Link in = link_between(body, wearable, implant, 4.03e8);
    EXPECT_LE(std::max({out.rel_err, in.rel_err, out.efficiency_rel_err}), 1e-6);
    EXPECT_LT(std::abs(out.s21 / in.s21 - 1.0), 2e-6);
    EXPECT_NEAR(out.tx_efficiency / in.rx_efficiency, 1, 2e-6);
  }
}

/// A thin rod guides a wave only with fields that reach exp(1 / (k a)^2) radii out, so all but a
/// vanishing share of the power is radiated.
TEST(Link, ALosslessRodRadiatesAllThatItIsGiven) {
  const Cylinder body(0.01, Material::constant(2.5));
  for (const DipoleKind kind : {DipoleKind::electric, DipoleKind::magnetic}) {
    for (const auto& [rho, capsule] :
         {std::pair(0.015, 0.0), std::pair(0.004, 0.0), std::pair(0.004, 1e-3)}) {
      const Antenna antenna{{kind, {1, 1, 1}, {rho}}, capsule};
      const Link link = link_between(body, antenna, {{kind, {0, 0, 1}, {0.03, 2, 0.1}}}, 4e8);
      // The capsule's model leaves out terms of the order of its volume.
      EXPECT_NEAR(link.tx_efficiency, 1, capsule > 0 ? 1e-3 : 2e-6) << rho;
    }
  }
}

/// The resistance comes from the echo at the antenna, and shares no sum with the far field.
TEST(Link, ADistantAntennaRadiatesAllThatALosslessBodyDoesNotGuide) {
  const Cylinder body(0.05, Material::perfect_conductor(), {{Material::air(), 0.01}});
  for (const double rho : {0.3, 0.5, 4.0}) {
    const Antenna antenna{{DipoleKind::electric, {0, 1, 0}, {rho}}};
    const Antenna loop{{DipoleKind::magnetic, {1, 0, 0}, {rho, 2, 0.1}}};
    const Link link = link_between(body, antenna, loop, 3e9, {1e-8});
    EXPECT_NEAR(link.tx_efficiency, 1, 2e-8) << rho;
    EXPECT_NEAR(link.rx_efficiency, 1, 2e-8) << rho;
  }
}

TEST(Link, ADistantAntennaLosesTheShareThatTheBodyCatches) {
  const Cylinder body(0.16, Material::constant(Complex(1, 0.3)));  // nearly black
  const Antenna near{{DipoleKind::electric, {0, 0, 1}, {0.17}}};
  const Link link = link_between(body, near, {{DipoleKind::electric, {0, 0, 1}, {3}}}, 2e10);
  EXPECT_LE(link.efficiency_rel_err, 1e-6);
  EXPECT_NEAR((1 - link.rx_efficiency) / (std::asin(0.16 / 3) / pi), 1, 0.05);
}

/// Deep in a lossy medium a small capsule's resistance is the loss in the static field round it,
/// Im(eps) |3 / (2 eps + 1)|^2 / (6 pi (k0 b)^3), so the gain goes as b^3.
TEST(Link, ACapsuleFollowsTheQuasiStaticLaw) {
  const Complex eps(50, 30);
  const Cylinder body(0.05, Material::constant(eps));
  constexpr double frequency = 4e8;
  constexpr double radius = 2e-5;
  const Dipole inside{DipoleKind::electric, {0, 0, 1}, {0.01}};
  const Dipole outside{DipoleKind::electric, {0, 0, 1}, {0.06, 1, 0}};
  const Dipole twin{DipoleKind::electric, {0, 0, 1}, {0.01, 2, 0.01}};
  const double k0 = wavenumber(frequency);
  const Complex moment = 3.0 * eps / (2.0 * eps + 1.0);
  const double resistance =
      eps.imag() * std::norm(3.0 / (2.0 * eps + 1.0)) / (6 * pi * std::pow(k0 * radius, 3));
  const Complex field = DipolePlan(body, inside, frequency).evaluate(twin.position).e[2] /
                        (vacuum_impedance * k0 * k0);
  const Link link = link_between(body, {inside, radius}, {twin, radius}, frequency);
  EXPECT_LT(std::abs(link.s21 / (-moment * moment * field / (2 * resistance)) - 1.0), 1e-4);

  using ::testing::HasSubstr;
  using ::testing::ThrowsMessage;
  EXPECT_THAT([&] { link_between(body, {inside}, {outside}, frequency); },
              ThrowsMessage<InputError>(HasSubstr("capsule")));
  EXPECT_THAT(
      [&] {
        link_between(body, {outside}, {inside, 0.045}, frequency);
      },
      ThrowsMessage<InputError>(HasSubstr("crosses")));
}

}  // namespace
}  // namespace creepwave::testing
