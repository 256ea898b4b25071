#include <algorithm>
#include <cmath>
#include <sstream>

#include "cli/program.hpp"

namespace creepwave {
namespace {

using Dipoles = Program;

#define AIR "--freq 3GHz --radius 5cm --material air "
#define ARM "--radius 4cm --material muscle "

TEST_F(Dipoles, FieldInFreeSpaceBroadside) {
  const Outcome outcome =
      run("field " AIR "--dipole electric-z --source 0 --rho 2m --phi 0,90 --z 0,1m --strength 2");
  const double x = 2 * 2 * M_PI * 3e9 / speed_of_light;
  const Complex i(0, 1);
  const Complex expected =
      2 * 3e9 * vacuum_permeability / 4 * i * std::exp(i * x) * (1.0 + i / x - 1 / (x * x));
  EXPECT_EQ(outcome.numbers("z_m"), (Numbers{0, 1, 0, 1}));
  EXPECT_LT(std::abs(outcome.complexes("Ez_").at(2) / expected - 1.0), 1e-6);
  EXPECT_NEAR(outcome.numbers("db").at(0), 20 * std::log10(std::abs(expected)), 1e-5);
}

TEST_F(Dipoles, PointsBringTheirOwnHeights) {
  write("points.csv", "rho_cm,phi_deg,z_mm\n6,30,20\n6,30,0\n5,0,0\n");
  const std::string words =
      "field --freq 1GHz " ARM "--dipole magnetic:0,3,4 --source 5cm --relative-to 6cm,30,2cm ";
  const Outcome table = run(words + "--points points.csv");
  EXPECT_EQ(table.status, 0);
  EXPECT_TRUE(mentions(table.err, {"on the source"}));
  EXPECT_EQ(table.numbers("db").at(0), 0);
  EXPECT_NEAR(table.numbers("db").at(1), run(words + "--rho 6cm --phi 30").numbers("db").at(0),
              1e-4);
  EXPECT_TRUE(refuses(words + "--points points.csv --z 1cm", {"--z", "column z"}));
}

TEST_F(Dipoles, FieldRefusals) {
  const std::string words = "field --freq 1GHz " ARM "--source 5cm --rho 6cm ";
  EXPECT_TRUE(refuses(words + "--dipole electric", {"--dipole", "-rho"}));
  EXPECT_TRUE(refuses(words + "--dipole electric:0,0,0", {"--dipole", "not zero"}));
  EXPECT_TRUE(refuses(words + "--dipole electric:0,x,1", {"--dipole"}));
  EXPECT_TRUE(refuses(words + "--dipole electric-z --pol Ez", {"--dipole", "--pol"}));
  EXPECT_TRUE(refuses(words + "--pol Ez --z 1cm", {"--z", "--dipole"}));
}

TEST_F(Dipoles, WatsonServesTheShadowAndSaysWhereItFails) {
  const std::string words = "field " ARM "--dipole electric-rho --source 45mm --rho 46mm --method ";
  const Outcome shadow = run(words + "watson --freq 60GHz --phi 150");
  EXPECT_EQ(shadow.status, 0);
  EXPECT_EQ(shadow.words("method"), Words{"watson"});
  EXPECT_NEAR(shadow.numbers("db").at(0),
              run(words + "series --freq 60GHz --phi 150").numbers("db").at(0), 2e-5);
  const Outcome lit = run(words + "watson --freq 1GHz");
  EXPECT_EQ(lit.status, 3);
  EXPECT_EQ(lit.words("rel_err"), Words{"inf"});
}

TEST_F(Dipoles, LinkFollowsFriis) {
  const Outcome far = run("link " AIR "--tx electric-z@6cm --rx electric-z@1006cm --power 20dBm");
  const double gain = 20 * std::log10(1.5 * speed_of_light / 3e9 / (4 * M_PI * 10));
  EXPECT_NEAR(far.numbers("path_gain_db").at(0), gain, 1e-4);
  EXPECT_NEAR(far.numbers("rx_power_dbm").at(0), 20 + gain, 1e-4);
  EXPECT_NEAR(far.numbers("tx_efficiency").at(0), 1, 1e-6);
  EXPECT_EQ(far.err, "");
}

TEST_F(Dipoles, StrongCouplingGivesTheMatchedGainAndTheQThatItRestsOn) {
  const Outcome outcome = run(
      "link --freq 13.56MHz --body torso --tx magnetic-rho@16.8cm --rx magnetic-rho@16.8cm,0,4cm");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_NE(outcome.err.find("rests on a Q"), std::string::npos);
  EXPECT_NEAR(outcome.numbers("path_gain_db").at(0), -0.16753, 1e-5);
}

TEST_F(Dipoles, ALongSweepKeepsItsRowsInOrder) {
  const std::string words =
      "link " ARM "--tx electric-rho@5cm --rx electric-rho@5cm,90:180:2 --tol 1e-4 --freq ";
  const Outcome sweep = run(words + "1000MHz:1050MHz:5001");
  EXPECT_EQ(sweep.status, 0);
  const Numbers band = sweep.numbers("freq_hz");
  const std::vector<Complex> s21 = sweep.complexes("s21_");
  ASSERT_EQ(band.size(), 10002);
  EXPECT_TRUE(std::ranges::is_sorted(band));
  // The program takes 4096 frequencies at a time.
  for (const std::size_t f : {0, 4095, 4096, 5000}) {
    const std::vector<Complex> alone =
        run(words + std::to_string(1000000 + 10 * f) + "kHz").complexes("s21_");
    for (const std::size_t i : {0, 1}) {
      EXPECT_LT(std::abs(s21[2 * f + i] / alone.at(i) - 1.0), 2e-4) << f;
    }
  }
}

TEST_F(Dipoles, LinkSweepsTheReceiverEitherWay) {
  const std::string words = "link --freq 1GHz " ARM "--tx electric-rho@5cm --rx magnetic-z";
  const Outcome inline_place =
      run(words + "@5cm,90:180:3,0:10cm:2 --plot link.svg --save-config link.toml");
  EXPECT_EQ(inline_place.status, 0);  // the null at 180 degrees is no missed tolerance
  EXPECT_EQ(inline_place.numbers("phi_deg"), (Numbers{90, 90, 135, 135, 180, 180}));
  EXPECT_EQ(inline_place.out, run(words + " --rho 5cm --phi 90:180:3 --z 0,10cm").out);
  EXPECT_EQ(inline_place.out, run("link --config link.toml").out);
  EXPECT_TRUE(mentions(read("link.svg"), {"Path gain (dB)", "electric-rho to magnetic-z"}));
  EXPECT_TRUE(refuses(words + "@6cm --boundary impedance", {"--boundary", "exact"}));
  EXPECT_TRUE(refuses(words + "@6cm,90,180", {"--rx", "z, in RHO,PHI,Z"}));
  EXPECT_TRUE(refuses(words, {"--rx", "no place"}));
  EXPECT_TRUE(refuses(words + "@3cm", {"--rx", "capsule", "lossy"}));
  EXPECT_TRUE(refuses(words + "@6cm --power 5", {"--power", "mW"}));
}

TEST_F(Dipoles, TouchstoneIsInTheEngineeringConvention) {
  const std::string words =
      "link " ARM "--tx magnetic-z@2cm --tx-capsule 3mm --rx electric-phi@5cm,40 --freq ";
  const Complex s21 = run(words + "403MHz").complexes("s21_").at(0);
  EXPECT_EQ(run(words + "403MHz,405MHz --output link.s2p").status, 0);
  const std::string text = read("link.s2p");
  const std::string options = "# Hz S RI R 50\n";
  std::istringstream rows(text.substr(text.find(options) + options.size()));
  Numbers row(9);
  for (double& cell : row) {
    rows >> cell;
  }
  EXPECT_EQ(row, (Numbers{403e6, 0, 0, s21.real(), -s21.imag(), s21.real(), -s21.imag(), 0, 0}));
  EXPECT_TRUE(refuses(words + "2GHz,1GHz --output bad.s2p", {"rising"}));
}

}  // namespace
}  // namespace creepwave
