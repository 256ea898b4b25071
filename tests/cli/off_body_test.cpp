#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "cli/program.hpp"

namespace creepwave {
namespace {

using OffBody = Program;

#define WORN_ON_THE_ARM "--body arm --tx electric-rho@surface+5mm "
#define ACROSS_THE_ARM WORN_ON_THE_ARM "--rx electric-rho@surface+5mm,120,10cm "

TEST_F(OffBody, APatternIsTheHorizontalCutByDefault) {
  const Outcome cut = run("pattern --freq 1GHz --radius 5cm --material air --tx electric-z@6cm");
  ASSERT_EQ(cut.status, 0) << cut.err;
  EXPECT_THAT(cut.numbers("theta_deg"), testing::AllOf(testing::SizeIs(361), testing::Each(90)));
  EXPECT_THAT(cut.numbers("gain_theta_dbi"), testing::Each(testing::DoubleNear(1.76091, 1e-5)));
  EXPECT_TRUE(refuses("pattern --freq 1GHz " WORN_ON_THE_ARM "--theta 0:180:5",
                      {"--theta", "along the axis"}));
}

TEST_F(OffBody, ANullOfSymmetrySaysWhy) {
  EXPECT_TRUE(mentions(run("pattern --freq 1GHz " WORN_ON_THE_ARM "--phi 0").err, {"symmetry"}));
  EXPECT_EQ(run("pattern --freq 1GHz " WORN_ON_THE_ARM "--phi 10").err, "");
  EXPECT_TRUE(mentions(run("pulse --freq 1GHz --bandwidth 100MHz --body arm --tx "
                           "wire-z:length=4cm@surface+1cm --rx electric-phi@1m,20")
                           .err,
                       {"symmetry"}));
}

TEST_F(OffBody, AWaveAtARightAngleIsTheReleasedOne) {
  const std::string wave =
      "--freq 2GHz --body arm --pol Ez,Hz --strength 3+4j --convention engineering --tol 1e-10 "
      "--plane-wave 30deg";
  const auto compare = [&](const std::string& command, const Words& columns) {
    const Outcome released = run(command + wave);
    const Outcome oblique = run(command + wave + ",90deg");
    ASSERT_EQ(oblique.status, 0) << oblique.err;
    for (const std::string& column : columns) {
      EXPECT_THAT(oblique.numbers(column),
                  testing::Pointwise(testing::DoubleNear(1e-9), released.numbers(column)))
          << column;
    }
  };
  compare("field --rho 4cm,6cm --phi 10,100 --components --sar ",
          {"Ez_im", "Ephi_re", "Hz_im", "sar_w_per_kg"});
  compare("power ", {"power_w_per_m"});
}

TEST_F(OffBody, AChannelIsAFrequencyAndABandwidth) {
  const Outcome channel = run("pulse --channel 4 " ACROSS_THE_ARM "--save-config run.toml");
  ASSERT_EQ(channel.status, 0) << channel.err;
  EXPECT_EQ(channel.out, run("pulse --freq 3993.6MHz --bandwidth 1331.2MHz " ACROSS_THE_ARM).out);
  EXPECT_EQ(channel.out, run("pulse --config run.toml").out);
  EXPECT_TRUE(refuses("pulse --channel 16 " ACROSS_THE_ARM, {"--channel", "0 to 15"}));
  EXPECT_TRUE(
      refuses("pulse --freq 1GHz --bandwidth 2GHz " ACROSS_THE_ARM, {"--bandwidth", "below"}));
  EXPECT_TRUE(refuses("pulse --channel 4,5 --taps " ACROSS_THE_ARM, {"--taps", "one bandwidth"}));
}

TEST_F(OffBody, AWaveformHoldsThePulseAndItsTaps) {
  const std::string command = "pulse --channel 1 " ACROSS_THE_ARM;
  const Outcome figures = run(command + "--plot pulse.svg");
  const Outcome waveform = run(command + "--waveform");
  const Outcome taps = run(command + "--taps --convention engineering");
  EXPECT_THAT(read("pulse.svg"), testing::HasSubstr("in a straight line"));

  const std::vector<Complex> values = waveform.complexes();
  double energy = 0;
  for (const Complex value : values) {
    energy += std::norm(value) / (16 * 0.875);
  }
  EXPECT_NEAR(10 * std::log10(energy), figures.numbers("energy_gain_db").at(0), 1e-3);

  const Numbers samples = waveform.numbers("sample");
  const Numbers numbers = taps.numbers("tap");
  const auto sample = std::ranges::find(samples, 16) - samples.begin();
  const auto tap = std::ranges::find(numbers, 1) - numbers.begin();
  EXPECT_DOUBLE_EQ(taps.numbers("time_s").at(tap), 1 / 499.2e6);
  EXPECT_LT(std::abs(std::conj(taps.complexes().at(tap)) / values.at(sample) - 1.0), 1e-9);
}

}  // namespace
}  // namespace creepwave
