#include <gmock/gmock.h>

#include <cmath>

#include "cli/program.hpp"

namespace creepwave {
namespace {

using Columns = Program;
using testing::HasSubstr;
using testing::StartsWith;

#define TWO_WIRES                                                         \
  "link --freq 2.45GHz --body torso --tx wire-z:length=56mm@surface+5mm " \
  "--rx wire-z:length=56mm@surface+5mm,60 "
#define TWO_POINTS "link --freq 2.45GHz --body arm --tx electric-rho@5cm --rx electric-rho@5cm,90 "

TEST_F(Columns, ArePickedAndOrderedInEveryFormat) {
  const std::string words = "material eps=4 --freq 1GHz --columns eps_r,freq_hz ";
  EXPECT_EQ(run(words).out, "eps_r,freq_hz\n4,1000000000\n");
  EXPECT_EQ(run(words + "--format json").out, "[\n{\"eps_r\":4,\"freq_hz\":1000000000}\n]\n");
  EXPECT_EQ(run(words + "--format table").out,
            "Permittivity  Frequency\n                    GHz\n       4.000          1\n");
  ASSERT_EQ(run(words + "--output a.npy").status, 0);
  EXPECT_THAT(read("a.npy"), HasSubstr("[('eps_r', '<f8'), ('freq_hz', '<f8'), ]"));
}

TEST_F(Columns, LeaveThePlotAndTheStatusAlone) {
  const std::string words =
      "field " TABLE_1 "--pol Ez --rho 18cm --phi 0:180:5 --tol 1e-12 --method series ";
  EXPECT_EQ(run(words + "--plot all.svg").status, 3);
  EXPECT_EQ(run(words + "--plot one.svg --columns pol").status, 3);
  EXPECT_EQ(read("one.svg"), read("all.svg"));
}

TEST_F(Columns, RefuseWhatCannotBeWritten) {
  const std::string words = "material air --freq 1GHz ";
  EXPECT_TRUE(refuses(words + "--columns epsr", {"--columns", "'epsr'", "loss_tangent"}));
  EXPECT_TRUE(refuses(words + "--columns eps_r,eps_r", {"twice"}));
  EXPECT_TRUE(refuses(words + "--format xml", {"--format", "csv, table or json"}));
  EXPECT_TRUE(refuses(words + "--format json --output a.csv", {"--format", "'a.csv'"}));
  EXPECT_TRUE(refuses(TWO_POINTS "--columns freq_hz --output a.s2p", {"Touchstone"}));
  EXPECT_TRUE(refuses("power " TABLE_1 "--pol Ez --columns error_floor", {"no column"}));
  EXPECT_EQ(listing(), "");
}

TEST_F(Columns, AreKeptInAScenario) {
  const Outcome first = run(TWO_POINTS
                            "--power 0dBm --sensitivity -95dBm --format table "
                            "--columns margin_db --save-config a.toml");
  EXPECT_THAT(first.out, StartsWith("Margin\n"));
  EXPECT_EQ(run("--config a.toml").out, first.out);
  ASSERT_EQ(run("--config a.toml --output a.csv").status, 0);
  EXPECT_THAT(read("a.csv"), StartsWith("margin_db\n"));
  EXPECT_EQ(run("power --config a.toml").status, 0);
}

TEST_F(Columns, MarginIsTheRealizedPowerLessTheSensitivity) {
  const Outcome wires = run(TWO_WIRES "--power 3dBm --sensitivity -95dBm");
  EXPECT_NEAR(wires.numbers("margin_db")[0], wires.numbers("realized_rx_power_dbm")[0] + 95, 1e-11);
  const Outcome points = run(TWO_POINTS "--power 3dBm --sensitivity 1uW");
  EXPECT_NEAR(points.numbers("margin_db")[0], points.numbers("rx_power_dbm")[0] + 30, 1e-11);
  EXPECT_TRUE(refuses(TWO_POINTS "--sensitivity -95dBm", {"--sensitivity", "--power"}));
  EXPECT_TRUE(refuses(TWO_POINTS "--power 0dBm --sensitivity -95", {"--sensitivity", "dBm"}));
}

TEST_F(Columns, VswrAndReturnLossAreThoseOfS11) {
  for (const char* words :
       {TWO_WIRES, "antenna --freq 2.45GHz --body arm --tx wire-z:length=56mm@5cm --z0 75"}) {
    const Outcome outcome = run(words);
    const double size = std::abs(outcome.complexes("s11_")[0]);
    EXPECT_NEAR(outcome.numbers("vswr")[0], (1 + size) / (1 - size), 1e-12);
    EXPECT_NEAR(outcome.numbers("return_loss_db")[0], -20 * std::log10(size), 1e-12);
  }
}

TEST_F(Columns, TouchstoneSaysWhatWasSolved) {
  ASSERT_EQ(run(TWO_WIRES "--layer eps=2:1mm --output a.s2p").status, 0);
  EXPECT_TRUE(mentions(
      read("a.s2p"),
      {"! Written by " + run("--version").out, "! Body: --body torso --layer eps=2:1mm\n",
       "--tx wire-z:length=56mm@surface+5mm\n", "--rx wire-z:length=56mm@surface+5mm,60\n"}));
}

TEST_F(Columns, PlotsNameTheBodyAndDrawTheLimit) {
  const auto picture = [&](const std::string& words) {
    EXPECT_EQ(run(words + " --plot a.svg").status, 0);
    return read("a.svg");
  };
  EXPECT_TRUE(mentions(picture(TWO_POINTS "--power 0dBm --sensitivity -95dBm"),
                       {">arm, ", "sensitivity, -95 dBm"}));
  EXPECT_TRUE(mentions(
      picture("antenna --freq 2GHz,3GHz --body arm --layer eps=2:1mm --tx wire-z:length=56mm@5cm"),
      {">arm under 1 layer, ", "-10 dB"}));
  EXPECT_TRUE(mentions(
      picture("exposure --freq 2.45GHz --radius 5cm --material muscle --tx electric-z@6cm"),
      {">muscle, radius 5 cm", "limit, 2 W/kg"}));
}

TEST_F(Columns, ALayerHasOneThickness) {
  const std::string words = "poles --freq 1GHz --body arm --pol Ez --layer skin_dry:";
  EXPECT_TRUE(refuses(words + "1mm:3mm:3", {"one thickness, not a range", "'skin_dry:1mm'"}));
  EXPECT_TRUE(refuses(words + "1mm,3mm", {"one thickness, not a list"}));
}

}  // namespace
}  // namespace creepwave
