#include "creepwave/exposure.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <numeric>

#include "numeric/gauss_rule.hpp"
#include "support/antenna_scenario.hpp"
#include "support/reference_table.hpp"

namespace creepwave::testing {
namespace {

using Quantity = ExposureQuantity;

ExposurePeak peak_of(const Cylinder& body, const AnyAntenna& antenna, double frequency,
                     Quantity quantity) {
  return peak_exposure(body, antenna, frequency, {&quantity, 1})[0];
}

/// Over a cube that lies in one region, from the dipoles' own methods.
double mean_by_gauss(const Cylinder& body, const AnyAntenna& antenna, double frequency, Point3 face,
                     double side) {
  const GaussRule& rule = gauss_rule(7);
  std::vector<Point3> points;
  std::vector<double> weights;
  for (std::size_t n = 0; n < 343; ++n) {
    const double x = face.rho - side * (1 + rule.nodes[n / 49]) / 2;
    const double y = side * rule.nodes[n / 7 % 7] / 2;
    points.push_back(
        {std::hypot(x, y), face.phi + std::atan2(y, x), face.z + side * rule.nodes[n % 7] / 2});
    weights.push_back(rule.weights[n / 49] * rule.weights[n / 7 % 7] * rule.weights[n % 7] / 8);
  }
  const std::vector<DipoleField> fields =
      AntennaPlan(body, antenna, frequency, 1, {.tolerance = 2e-4}).evaluate(points);
  double sum = 0;
  for (std::size_t n = 0; n < points.size(); ++n) {
    sum += weights[n] * local_sar(body, frequency, points[n].rho, fields[n]);
  }
  return sum;
}

TEST(Exposure, MatchesTheReferenceTable) {
  for (const AntennaCase& entry : read_antenna_reference("exposure")) {
    const std::array all{Quantity::sar_1g, Quantity::sar_10g, Quantity::apd_1cm2,
                         Quantity::apd_4cm2};
    const Quantity quantity =
        *std::ranges::find(all, entry.quantity, [](Quantity own) { return to_string(own); });
    const ExposurePeak peak = peak_of(entry.body, entry.antenna, entry.frequency, quantity);
    EXPECT_LE(peak.rel_err, 1e-3);
    EXPECT_NEAR(peak.value / entry.per_watt, 1, peak.rel_err + entry.doubt) << entry.per_watt;
  }
}

TEST(Exposure, ACubeHoldsTheMeanOfTheLocalSar) {
  const Material muscle = Material::tissue("muscle").with_density(1000);
  const Cylinder body(0.03, muscle);
  const std::array<AnyAntenna, 3> antennas{
      Antenna{{DipoleKind::magnetic, {1, 2, -1}, {0.04, 0.3, 0.01}}},
      Antenna{{DipoleKind::electric, {1, 1, 1}, {0.012, 2.5, 0.02}}, 0.003},
      WireAntenna{Wires::loop(LocalAxis::rho, 0.02), {0.04, 0.3, 0.01}}};
  // The second cube holds the axis.
  const std::array<Point3, 2> faces{{{0.027, 0.5, 0.004}, {0.007, -0.5, 0}}};
  for (const AnyAntenna& antenna : antennas) {
    const std::vector<ExposureValue> means =
        exposure_at(body, antenna, 1.5e9, Quantity::sar_1g, faces);
    for (std::size_t i = 0; i < faces.size(); ++i) {
      EXPECT_NEAR(means[i].value / mean_by_gauss(body, antenna, 1.5e9, faces.at(i), 0.01), 1, 2e-3);
    }
  }
}

TEST(Exposure, ACubeRoundASmallCapsuleHoldsNearlyAllThatIsAbsorbed) {
  // The static field's loss beyond a radius falls as its cube.
  const Cylinder body(0.05, Material::constant(50, 0.8).with_density(1000));
  const Antenna implant{{DipoleKind::electric, {0, 0, 1}, {0.02}}, 1e-3};
  const ExposurePeak peak = peak_of(body, implant, 1e7, Quantity::sar_10g);
  EXPECT_NEAR(std::pow(peak.side, 3), 1e-5 + 4 * pi / 3 * 1e-9, 1e-11);
  const double beyond = 1 - 0.01 * peak.value;
  EXPECT_GT(beyond, std::pow(2e-3 / peak.side / std::sqrt(3.0), 3));
  EXPECT_LT(beyond, std::pow(2e-3 / peak.side, 3));
}

TEST(Exposure, TwoCubesThatShareACapsuleHoldAsMuchAsOneRoundIt) {
  const Cylinder body(0.05, Material::constant(50, 0.8).with_density(1000));
  const Antenna implant{{DipoleKind::electric, {1, 0, 0}, {0.02}}, 1e-3};
  const double side = std::cbrt(1e-5 + 2 * pi / 3 * 1e-9);
  const std::array<Point3, 3> faces{
      {{0.02 + side / 2, 0, side / 2}, {0.02 + side / 2, 0, -side / 2}, {0.02 + side / 2, 0, 0}}};
  const std::vector<ExposureValue> means =
      exposure_at(body, implant, 1e7, Quantity::sar_10g, faces);
  EXPECT_NEAR((means[0].value + means[1].value) / means[2].value, 1, 1e-3);
}

TEST(Exposure, TheLayersAndTheFarFieldTakeWhatIsAccepted) {
  Random random(5);
  for (int trial = 0; trial < 8; ++trial) {
    const AntennaScenario scenario = point_scenario(random, named_body("torso"), trial % 4 == 3);
    SCOPED_TRACE(scenario.describe());
    const AntennaPower power = antenna_power(scenario.body, scenario.antenna, scenario.frequency);
    EXPECT_LE(power.rel_err, 1e-3);
    EXPECT_NEAR(std::reduce(power.absorbed.begin(), power.absorbed.end(), power.radiated), 1, 1e-3);
  }
}

TEST(Exposure, ABareDipoleInAirRadiatesWhatHertzFound) {
  const Dipole dipole{DipoleKind::electric, {0, 1, 0}, {0.05}, 2};
  const AntennaPower power = dipole_power(Cylinder(0.03, Material::air()), dipole, 1e9);
  EXPECT_NEAR(power.radiated / (vacuum_impedance * std::pow(2 * wavenumber(1e9), 2) / (12 * pi)), 1,
              1e-3);
  EXPECT_EQ(power.absorbed, std::vector<double>{0});
}

TEST(Exposure, TheDensityOverTheWholeSurfaceIsWhatIsAbsorbed) {
  Random random(6);
  // Squares of 4 cm2 tile it, six to a ring.
  const Cylinder body(0.12 / (2 * pi), Material::tissue("skin_dry"));
  const Point3 place{body.radius() + random.uniform(0.002, 0.003), random.uniform(-1, 1)};
  const std::array<AnyAntenna, 2> antennas{
      Antenna{{DipoleKind::electric, {0, 0, 1}, place}},
      WireAntenna{Wires::straight(LocalAxis::z, 0.009), place}};
  std::vector<Point3> tiles;
  for (int n = 0; n < 6 * 15; ++n) {
    const int ring = n / 6 - 7;
    tiles.push_back({body.radius(), pi / 3 * (n % 6), 0.02 * ring});
  }
  for (const AnyAntenna& antenna : antennas) {
    double sum = 0;
    for (const ExposureValue& tile :
         exposure_at(body, antenna, 1.5e10, Quantity::apd_4cm2, tiles, {.tolerance = 1e-4})) {
      sum += 4e-4 * tile.value;
    }
    EXPECT_NEAR(sum / antenna_power(body, antenna, 1.5e10).absorbed[0], 1, 2e-3);
  }
}

TEST(Exposure, ThePeakIsAtLeastTheMeanInAnyCube) {
  Random random(7);
  const Cylinder body = named_body("arm");
  // Under the loops SAR is a ring, with more than one peak.
  const std::array<AnyAntenna, 3> antennas{
      Antenna{{DipoleKind::magnetic, {1, 0, 0}, {body.radius() + 0.008}}},
      Antenna{{DipoleKind::electric, {1, 1, 0.3}, {body.radius() + 0.03}}},
      WireAntenna{Wires::loop(LocalAxis::rho, 0.03), {body.radius() + 0.006}}};
  std::vector<Point3> places(300);
  for (Point3& place : places) {
    place = {body.radius() - (random.chance(0.6) ? 0 : random.uniform(0, body.radius())),
             random.uniform(-1, 1) * (random.chance(0.8) ? 0.6 : pi),
             random.uniform(-0.025, 0.025)};
  }
  for (std::size_t i = 0; i < antennas.size(); ++i) {
    const Quantity quantity = i == 1 ? Quantity::sar_10g : Quantity::sar_1g;
    const ExposurePeak peak = peak_of(body, antennas.at(i), 9e8, quantity);
    const ExposureValue best = std::ranges::max(
        exposure_at(body, antennas.at(i), 9e8, quantity, places), {}, &ExposureValue::value);
    EXPECT_LE(best.value / peak.value, 1 + peak.rel_err + best.rel_err);
    EXPECT_GT(best.value / peak.value, 0.9);
  }
}

TEST(Exposure, FindsAPeakThatTheBodyFocusesOnItsAxis) {
  const Cylinder body(0.05, Material::constant(60, 0.15).with_density(1000));
  const Antenna antenna{{DipoleKind::electric, {0, 0, 1}, {0.5}}};
  const ExposurePeak peak = peak_of(body, antenna, 2e9, Quantity::sar_1g);
  EXPECT_LT(peak.place.rho, 0.03);
  EXPECT_NEAR(peak.value / mean_by_gauss(body, antenna, 2e9, peak.place, 0.01), 1, 2e-3);
}

TEST(Exposure, ClothIsNotTissue) {
  const Material muscle = Material::tissue("muscle");
  const Antenna antenna{{DipoleKind::electric, {0, 0, 1}, {0.06}}};
  const ExposurePeak bare = peak_of(Cylinder(0.05, muscle), antenna, 2e9, Quantity::sar_1g);
  for (const double thickness : {0.004, 0.02}) {
    const ExposurePeak clad =
        peak_of(Cylinder(0.05 + thickness, muscle, {{Material::constant(1), thickness}}), antenna,
                2e9, Quantity::sar_1g);
    EXPECT_NEAR(clad.value / bare.value, 1, clad.rel_err + bare.rel_err);
    EXPECT_NEAR(clad.place.rho, 0.05, 1e-4);
  }
}

TEST(Exposure, RefusesWhatItCannotAverage) {
  const auto refuses = [](const Cylinder& body, double rho, Quantity quantity, const char* cause) {
    const Antenna antenna{{DipoleKind::electric, {0, 0, 1}, {rho}}, 1e-3};
    EXPECT_THAT(
        [&] {
          validate_exposure(body, antenna, 2e9, {&quantity, 1});
        },
        ::testing::ThrowsMessage<InputError>(::testing::HasSubstr(cause)));
  };
  const Material muscle = Material::tissue("muscle");
  const Material unknown = Material::constant(40, 2);
  refuses(Cylinder(0.05, unknown), 0.06, Quantity::sar_1g, "needs the density");
  refuses(Cylinder(0.05, unknown, {{muscle, 0.01}}), 0.06, Quantity::sar_1g, "needs the density");
  refuses(Cylinder(0.01, muscle), 0.02, Quantity::sar_10g, "too small");
  refuses(Cylinder(0.003, muscle), 0.02, Quantity::apd_4cm2, "too small");
  refuses(Cylinder(0.05, muscle), 0.02, Quantity::apd_4cm2, "beneath it");
}

}  // namespace
}  // namespace creepwave::testing
