#include "creepwave/pulse.hpp"

#include <gtest/gtest.h>

#include "support/dipole_scenario.hpp"
#include "support/off_body_reference.hpp"
#include "support/reference_table.hpp"
#include "text/refusal.hpp"

namespace creepwave::testing {
namespace {

Pulse pulse_at(const Cylinder& body, const AnyAntenna& antenna, Point3 place, const PulseBand& band,
               double tolerance = 1e-3, double z0 = 50) {
  return pulses(body, antenna, antenna, {&place, 1}, band, z0, {tolerance}).front();
}

TEST(Pulse, MatchesTheReferenceTable) {
  for (const auto& [setting, bandwidth, delay, level] : read_pulse_reference()) {
    const Pulse pulse = pulse_at(setting.body, Antenna{setting.dipole}, setting.points[0],
                                 {setting.frequency, bandwidth});
    EXPECT_LE(pulse.rel_err, 1e-3);
    EXPECT_NEAR(pulse.peak_delay * bandwidth, delay * bandwidth, pulse.rel_err + 2e-4);
    EXPECT_NEAR(std::sqrt(pulse.energy_gain) / std::pow(10, level / 20), 1, pulse.rel_err + 2e-4);
  }
}

/// Between parallel dipoles Z21 / R is 3 (1 + i / x - 1 / x^2) exp(i x) / (2 i x), with x = k0 r.
/// Its near field brings the pulse early by r / x^2, which is 0.05 mm here.
TEST(Pulse, ThroughABodyOfAirHasNoRangeBias) {
  const Cylinder air(0.15, Material::air());
  const PulseBand band = uwb_channel(5);
  const double distance = 1;
  const Pulse pulse =
      pulse_at(air, Antenna{{.position = {distance / 2}}}, {distance / 2, pi, 0}, band, 1e-6);
  const double x = wavenumber(band.frequency) * distance;
  EXPECT_LE(pulse.rel_err, 1e-6);
  EXPECT_NEAR(pulse.range_bias, -distance / (x * x), 1e-6);
  EXPECT_NEAR(pulse.energy_gain / std::pow(0.75 / x, 2), 1, 2e-3);
  EXPECT_NEAR(pulse.rms_delay_spread * band.bandwidth, 0.378, 1e-3);

  // One tap holds it all, and has the carrier's phase.
  const std::array times{pulse.peak_delay, pulse.peak_delay + 1 / band.bandwidth};
  const std::vector<Complex> taps = pulse.waveform(times);
  EXPECT_LT(std::abs(taps[0] / std::polar(0.75 / x, x - pi / 2) - 1.0), 0.01);
  EXPECT_LT(std::abs(taps[1] / taps[0]), 0.02);
}

/// Two paths round the body, whose pulses overlap or stand apart.
TEST(Pulse, IsTheTransformOfS21) {
  constexpr std::size_t count = 96;
  const Cylinder body = named_body("torso");
  const Antenna antenna{{DipoleKind::electric, {1, 0, 0}, {0.165}}};
  const PulseBand band{3e9, 1.5e9};
  Random random(1);
  std::vector<Point3> places(4);
  for (Point3& place : places) {
    place = {0.165, random.uniform(1, pi), random.uniform(-0.3, 0.3)};
  }
  const auto ports = sweep_two_ports(body, antenna, antenna, places,
                                     SampledPulse::frequencies(band, count), 50, {1e-6});
  const std::vector<Pulse> found = pulses(body, antenna, antenna, places, band, 50, {1e-4});
  for (std::size_t p = 0; p < places.size(); ++p) {
    std::vector<Complex> s21(count);
    for (std::size_t f = 0; f < count; ++f) {
      s21[f] = ports[f][p].s21;
    }
    const SampledPulse sampled(band, s21, 2e-9);
    EXPECT_LE(found[p].rel_err, 1e-4) << p;
    EXPECT_LE(sampled.error_of(found[p]), found[p].rel_err + 2e-5) << p;
    EXPECT_NEAR(
        found[p].range_bias,
        speed_of_light * sampled.peak_delay - straight_distance(antenna.dipole.position, places[p]),
        3e-5);

    const auto [first, last] = found[p].extent();
    const double least = 1e-3 * std::abs(sampled.envelope(sampled.peak_delay));
    for (int step = 0; step < 50; ++step) {
      const double beyond = 0.1 * step / band.bandwidth;
      EXPECT_LT(std::abs(sampled.envelope(first - beyond)), least) << p;
      EXPECT_LT(std::abs(sampled.envelope(last + beyond)), least) << p;
    }
    EXPECT_LT((last - first) * band.bandwidth, 20) << p;
  }
}

TEST(Pulse, BetweenWiresHasTheirPorts) {
  constexpr std::size_t count = 24;
  const Cylinder body = named_body("arm");
  const WireAntenna antenna{Wires::parse("wire-z:length=35mm"), {body.radius() + 0.01}};
  const Point3 place{antenna.position.rho, 2, 0.05};
  const PulseBand band = uwb_channel(2);
  std::vector<Complex> s21;
  for (const auto& ports : sweep_two_ports(body, antenna, antenna, {&place, 1},
                                           SampledPulse::frequencies(band, count), 75)) {
    s21.push_back(ports[0].s21);
  }
  const Pulse pulse = pulse_at(body, antenna, place, band, 1e-3, 75);
  EXPECT_LE(pulse.rel_err, 1e-3);
  EXPECT_LE(SampledPulse(band, s21, 1e-9).error_of(pulse), pulse.rel_err + 1e-3);
}

TEST(Pulse, HasNoDelayWhereNothingArrives) {
  const Cylinder body = named_body("arm");
  const Antenna upright{{DipoleKind::electric, {0, 0, 1}, {0.06}}};
  const Antenna level{{DipoleKind::electric, {0, 1, 0}, {}}};
  const std::vector<Point3> places{{0.06, 0, 0}, {0.06, 0, 0.1}, {0.06, 1, 0.1}};
  const std::vector<Pulse> found = pulses(body, upright, level, places, uwb_channel(1));
  for (const Pulse& pulse : {found[0], found[1]}) {
    EXPECT_TRUE(std::isnan(pulse.peak_delay));
    EXPECT_TRUE(std::isnan(pulse.extent()[0]));
    EXPECT_EQ(pulse.rel_err, HUGE_VAL);
  }
  EXPECT_LE(found[2].rel_err, 1e-3);
}

TEST(Pulse, KnowsItsChannelsAndRefusesOtherBands) {
  EXPECT_EQ(uwb_channel(5).frequency, 6489.6e6);
  EXPECT_EQ(uwb_channel(9).frequency, 7987.2e6);
  EXPECT_EQ(uwb_channel(9).bandwidth, 499.2e6);
  EXPECT_TRUE(mentions(refusal([] { return uwb_channel(16); }), {"0 to 15"}));
  const auto refused = [](PulseBand band) {
    return refusal([&] {
      return pulse_at(named_body("arm"), Antenna{{.position = {0.06}}}, {0.06, 1}, band);
    });
  };
  EXPECT_TRUE(mentions(refused({1e9, 1.5e9}), {"below 0 Hz"}));
  EXPECT_TRUE(mentions(refused({1e9, 0}), {"positive"}));
  EXPECT_TRUE(mentions(refused({1e9, 1}), {"too narrow"}));
}

}  // namespace
}  // namespace creepwave::testing
