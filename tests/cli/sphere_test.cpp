#include <gmock/gmock.h>

#include "cli/program.hpp"

namespace creepwave {
namespace {

using Spheres = Program;

#define ROUND_HEAD "--freq 2.45GHz --body head --shape sphere "
#define BESIDE_THE_HEAD ROUND_HEAD "--dipole electric-phi --source 95mm,20,40 "

TEST_F(Spheres, RefuseWhatIsTheSameAtEveryZ) {
  for (const std::string words : {"poles", "waves --source 1m --rho 1m --phi 90",
                                  "surface --source 1m", "field --source 1m --rho 2m --phi 0"}) {
    EXPECT_TRUE(refuses(words + " " ROUND_HEAD "--pol Ez", {"same at every z", "cylinder"}));
  }
}

TEST_F(Spheres, TakePointsInEitherCoordinates) {
  write("round.csv", "rho_mm,phi_deg,lat_deg\n100,90,30\n");
  write("square.csv", "x_m,y_m,z_m\n0,0.08660254037844387,0.05\n");
  const Complex plain =
      run("field " BESIDE_THE_HEAD "--rho 10cm --phi 90 --lat 30").complexes("Ex_").at(0);
  for (const std::string name : {"round.csv", "square.csv"}) {
    EXPECT_LT(
        std::abs(run("field " BESIDE_THE_HEAD "--points " + name).complexes("Ex_").at(0) / plain -
                 1.0),
        2e-6);
  }
}

TEST_F(Spheres, RefuseMixedCoordinates) {
  write("mixed.csv", "x_m,y_m,lat_deg\n0.05,0.01,30\n");
  write("upright.csv", "rho_m,phi_deg,z_m\n0.05,10,0.03\n");
  EXPECT_TRUE(refuses("field " BESIDE_THE_HEAD "--points mixed.csv", {"latitude"}));
  EXPECT_TRUE(refuses("field " BESIDE_THE_HEAD "--points upright.csv", {"latitude"}));
  EXPECT_TRUE(
      refuses("link " ROUND_HEAD "--tx electric-z@1m,0,91 --rx electric-z@2m", {"latitude"}));
}

TEST_F(Spheres, CompareTheirOwnFields) {
  ASSERT_EQ(
      run("field " BESIDE_THE_HEAD "--rho 8cm,10cm --phi 30 --lat -90,45 --output f.csv").status,
      0);
  const Outcome each = run("compare " BESIDE_THE_HEAD "--data f.csv --per-point");
  EXPECT_THAT(each.numbers("local_error"), testing::Each(testing::Lt(2e-6)));
  EXPECT_THAT(each.numbers("lat_deg"),
              testing::Pointwise(testing::DoubleNear(1e-9), Numbers{-90, 45, -90, 45}));
}

}  // namespace
}  // namespace creepwave
