#include <cmath>
#include <numbers>

#include "cli/program.hpp"

namespace creepwave {
namespace {

using Typing = Program;

#define TORSO "--freq 2.45GHz --body torso "

TEST_F(Typing, CountsFromTheSurfaceAsIfTheSumWereTyped) {
  const Outcome relative = run("field " TORSO
                               "--pol Ez --source surface+5mm,30 --relative-to 'Surface + 2cm,0' "
                               "--rho surface,surface-2mm:surface+10mm:4");
  const Outcome absolute = run("field " TORSO
                               "--pol Ez --source 16.5cm,30 --relative-to 18cm,0 "
                               "--rho 16cm,15.8cm:17cm:4");
  ASSERT_EQ(relative.status, 0) << relative.err;
  EXPECT_EQ(relative.out, absolute.out);
}

TEST_F(Typing, FindsTheSurfaceOfAddedLayers) {
  const Outcome outcome = run("field " TORSO
                              "--layer eps=1.5:1.1mm --layer air:0.7mm --pol Hz --plane-wave 0 "
                              "--rho surface,surface-1.8mm,surface-1.9mm --sar");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_NEAR(outcome.numbers("rho_m")[0], 0.1618, 1e-16);
  // The skin's own surface belongs to the air outside it.
  EXPECT_EQ(outcome.numbers("sar_w_per_kg")[1], 0);
  EXPECT_GT(outcome.numbers("sar_w_per_kg")[2], 0);
}

TEST_F(Typing, WarnsThatAPlusCountsFromTheAxis) {
  const Outcome outcome = run("field " TORSO "--pol Ez --source 17cm --rho +5mm");
  EXPECT_EQ(outcome.numbers("rho_m"), Numbers{0.005});
  EXPECT_TRUE(mentions(outcome.err, {"warning", "surface+5mm"}));
}

TEST_F(Typing, RefusesBadHeights) {
  const std::string start = "field " TORSO "--pol Ez --source 17cm --rho ";
  EXPECT_TRUE(refuses(start + "surface+5", {"--rho", "no unit"}));
  EXPECT_TRUE(refuses(start + "surface5mm", {"surface+5mm"}));
  EXPECT_TRUE(refuses(start + "surface+-5mm", {"surface+5mm"}));
  EXPECT_TRUE(refuses(start + "surface-17cm", {"past the axis"}));
}

TEST_F(Typing, OffersTheCommandsOwnOptions) {
  EXPECT_TRUE(refuses("power --frequency 1GHz", {"did you mean --freq?"}));
  EXPECT_TRUE(refuses("poles --polarizaton Ez", {"did you mean --pol?"}));
  EXPECT_TRUE(refuses("field --thickness 2mm", {"did you mean --layer?"}));
  EXPECT_TRUE(refuses("link --source 17cm", {"is for", "`field`", "did you mean --tx?"}));
  write("a.toml", "tolerance = 1e-3\n");
  EXPECT_TRUE(refuses("field --config a.toml", {"did you mean tol?"}));
}

TEST_F(Typing, RefusesThetaWhereOnlyASquareWaveIsSolved) {
  EXPECT_TRUE(refuses("surface " TORSO "--pol Ez --plane-wave 0,60", {"PHI alone", "`field`"}));
  EXPECT_TRUE(refuses("field " TORSO "--pol Ez --plane-wave 0,180 --rho 1m", {"THETA", "180"}));
}

TEST_F(Typing, GivesAPlaneWavesCartesianComponents) {
  constexpr double impedance = 1.25663706212e-6 * 299792458;
  const Outcome outcome =
      run("field --freq 1GHz --radius 5cm --material air --pol Ez,Hz --plane-wave 30 --cartesian "
          "--x 7cm --y -2cm");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  // H is k x E / Z0 and E is Z0 H x k, where k points away from 30 degrees.
  const std::vector<Complex> axial = outcome.complexes();
  const double cosine = std::numbers::sqrt3 / 2;
  EXPECT_LT(std::abs(outcome.complexes("Hx_")[0] * impedance + 0.5 * axial[0]), 1e-6);
  EXPECT_LT(std::abs(outcome.complexes("Hy_")[0] * impedance - cosine * axial[0]), 1e-6);
  EXPECT_LT(std::abs(outcome.complexes("Ex_")[1] - 0.5 * impedance * axial[1]), 1e-6);
  EXPECT_LT(std::abs(outcome.complexes("Ey_")[1] + cosine * impedance * axial[1]), 1e-6);
  EXPECT_EQ(outcome.complexes("Ex_")[0], Complex(0));
}

TEST_F(Typing, TakesAUnitForPointsAndSavesIt) {
  write("p.csv", "x,y\n180,0\n");
  const std::string start = "field " TORSO "--pol Ez --source 17cm --points ";
  const Outcome first =
      shell("mkdir in; creepwave " + start + "p.csv,unit=mm --save-config in/a.toml");
  EXPECT_EQ(first.numbers("x_m"), Numbers{0.18}) << first.err;
  EXPECT_EQ(shell("cd in; creepwave --config a.toml").out, first.out);
  EXPECT_EQ(shell("creepwave " + start + "-,unit=mm --save-config b.toml < p.csv").out, first.out);
  EXPECT_EQ(run("--config b.toml").out, first.out);
  EXPECT_TRUE(refuses(start + "p.csv,unit=mm --output p.csv", {"overwrite"}));
}

TEST_F(Typing, SharesAScenarioBetweenLinkAndField) {
  write("a.toml",
        "freq = '1GHz'\nbody = 'arm'\npol = 'Ez'\nsource = '6cm'\nrho = '7cm'\n"
        "tx = 'electric-z@6cm'\npower = '1mW'\n");
  const Outcome outcome = run("field --config a.toml");
  EXPECT_EQ(outcome.out, run("field --freq 1GHz --body arm --pol Ez --source 6cm --rho 7cm").out);
  EXPECT_TRUE(mentions(outcome.err, {"does not use", "tx"}));
}

}  // namespace
}  // namespace creepwave
