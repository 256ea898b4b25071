#include "creepwave/link.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "support/reference_table.hpp"

namespace creepwave::testing {
namespace {

TEST(Link, ReferenceTable) {
  for (const DipoleCase& entry : read_dipole_reference("links")) {
    const Link link =
        links(entry.body, {entry.dipole}, {entry.dipole}, entry.points, entry.frequency).front();
    EXPECT_LE(link.rel_err, 1e-6);
    EXPECT_NEAR(10 * std::log10(link.path_gain), entry.path_gain_db, 1e-5);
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
  EXPECT_NEAR(link.path_gain / (2.25 / (4 * x * x) * (1 - 1 / (x * x) + 1 / (x * x * x * x))), 1,
              2e-8);
  EXPECT_NEAR(link.tx_efficiency, 1, 1e-8);
  EXPECT_TRUE(link.weakly_coupled);

  const Link mixed = link_between(
      body, tx, {{DipoleKind::magnetic, {0, 1, 0}, {0.02, 0, distance}}}, frequency, {1e-8});
  EXPECT_NEAR(mixed.path_gain / (2.25 / (4 * x * x) * (1 + 1 / (x * x))), 1, 2e-8);
  EXPECT_FALSE(
      link_between(body, tx, {{DipoleKind::electric, {1, 0, 0}, {0.02, 0, 0.02}}}, frequency)
          .weakly_coupled);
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
