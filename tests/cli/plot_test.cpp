#include "cli/program.hpp"

namespace creepwave {
namespace {

class Plot : public Program {
 protected:
  /// An SVG holds its words as text, which shows what kind of picture it is.
  [[nodiscard]] std::string picture(const std::string& words) const {
    const Outcome outcome = run(words + " --plot a.svg");
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return read("a.svg");
  }
};

#define BODY "--radius 5cm --material muscle --pol Ez --source 6cm "

TEST_F(Plot, DrawsCurvesAlongWhatVariesMost) {
  EXPECT_TRUE(mentions(picture("field --freq 1GHz,2GHz " BODY "--rho 7cm --phi 0:180:19"),
                       {"phi (deg)", "|Ez| (dB re 1 V/m)", ">2 GHz<"}));
  EXPECT_TRUE(mentions(picture("field --freq 1GHz " BODY "--rho 0:5cm:11 --phi 0,90"),
                       {"rho (cm)", "phi = 90 deg"}));
  EXPECT_TRUE(mentions(picture("field --freq 1GHz:2GHz:9 " BODY "--points \"$DATA/polar.csv\""),
                       {"Frequency (GHz)", "rho = 20 cm"}));
}

TEST_F(Plot, DrawsMapsWithTheSource) {
  for (const char* grid : {"--x -9cm:9cm:7 --y -9cm:9cm:7", "--rho 0:9cm:10 --phi 0:180:10"}) {
    EXPECT_TRUE(mentions(picture(std::string("field --freq 1GHz " BODY) + grid),
                         {"<image", "x (cm)", "y (cm)", ">source<"}));
  }
  EXPECT_TRUE(mentions(picture("field --freq 1GHz " BODY "--points \"$DATA/polar.csv\""),
                       {"x (cm)", ">source<"}));
}

TEST_F(Plot, LeavesRoomForTheNumbersUnderBars) {
  const std::string svg = picture("power --freq 2.45GHz --body torso --pol Hz --plane-wave 0,45");
  EXPECT_TRUE(mentions(svg, {">0.0001<", ">0.0002<"}));
  EXPECT_FALSE(mentions(svg, {">0.00015<"}));
}

TEST_F(Plot, LabelsEachPolarisationsMap) {
  EXPECT_TRUE(mentions(picture("field --freq 1GHz --body arm --pol Hz,Ez --source 6cm "
                               "--x -9cm:9cm:7 --y -9cm:9cm:7"),
                       {">|Ez| (dB re 1 V/m)<", ">|Hz| (dB re 1 A/m)<"}));
}

TEST_F(Plot, DrawsTheInterfacesThatACutCrosses) {
  const auto lines = [&](const std::string& y) {
    const std::string svg = picture(
        "field --freq 1GHz --radius 5cm --material muscle --dipole electric-z --source 6cm "
        "--tol 1e-2 --x -8cm:8cm:9 --z -8cm:8cm:9 --y " +
        y);
    EXPECT_TRUE(mentions(svg, {"<image", "x (cm)", "z (cm)"}));
    return svg.find("rgb(216, 216, 216)") != std::string::npos;
  };
  EXPECT_TRUE(lines("1cm"));
  EXPECT_FALSE(lines("7cm"));
}

TEST_F(Plot, TakesARangeATitleAndASize) {
  const std::string map = "field --freq 1GHz " BODY "--x -9cm:9cm:7 --y -9cm:9cm:7 ";
  EXPECT_TRUE(
      mentions(picture(map + "--plot-range 45:55 --plot-size 1000x900 --plot-title 'An arm'"),
               {"≤ 45", "≥ 55", "width=\"1000\" height=\"900\"", ">An arm<"}));
  EXPECT_TRUE(mentions(picture("field --freq 1GHz " BODY "--rho 7cm --phi 0:180:7 "
                               "--plot-range -700: --plot-size 5inx4in"),
                       {">-700<", "width=\"500\" height=\"400\""}));
  EXPECT_TRUE(refuses(map + "--plot a.png --plot-range 5:1", {"--plot-range", "LOW:HIGH"}));
  EXPECT_TRUE(refuses(map + "--plot a.png --plot-size 10x10", {"--plot-size", "200"}));
  EXPECT_TRUE(mentions(run(map + "--plot-title a").err, {"without --plot"}));
}

TEST_F(Plot, KeepsATitleAsText) {
  const std::string title = "`touch a` @b_c^d \"; !touch c %s\\n";
  for (const char* pol : {"Ez", "Ez,Hz"}) {
    EXPECT_TRUE(mentions(picture(std::string("field --freq 1GHz --body arm --source 6cm --pol ") +
                                 pol + " --x 0:9cm:7 --y 0:9cm:7 --plot-title '" + title + "'"),
                         {title}));
  }
  EXPECT_EQ(listing(), "a.svg\n");
}

TEST_F(Plot, DrawsPolesAndWaves) {
  EXPECT_TRUE(mentions(picture("poles --freq 60GHz --radius 5cm --material muscle --pol Ez"),
                       {"Re nu", "Im nu"}));
  EXPECT_TRUE(mentions(picture("waves --freq 60GHz " BODY "--rho 7cm --phi 0:180:19"),
                       {"j = 5", "clockwise"}));
}

TEST_F(Plot, DrawsAbsorbedPower) {
  EXPECT_TRUE(mentions(picture("power --freq 1GHz,2GHz " BODY), {"Power (W/m)", ">radiated<"}));
  EXPECT_TRUE(mentions(picture("surface --freq 1GHz " BODY), {"W/m²", "phi (deg)"}));
  EXPECT_TRUE(
      mentions(picture("field --freq 1GHz " BODY "--sar --rho 0:6cm:7"), {"SAR (dB re 1 W/kg)"}));
}

TEST_F(Plot, CopesWithNothingFinite) {
  EXPECT_TRUE(mentions(picture("field --freq 1GHz " BODY "--rho 6cm"), {"</svg>"}));
  EXPECT_TRUE(mentions(picture("material air --freq 1GHz"), {"Penetration depth (m)"}));
}

TEST_F(Plot, SaysWhyItIsEmpty) {
  EXPECT_TRUE(mentions(
      run("field --freq 1GHz --body arm --pol Ez --source 6cm --rho 4.5cm --sar --plot a.svg").err,
      {"SAR is 0", "surface"}));
  EXPECT_TRUE(mentions(
      run("link --freq 1GHz --body arm --tx electric-rho@5cm --rx electric-z@5cm,90 --plot a.svg")
          .err,
      {"plot is empty"}));
}

TEST_F(Plot, WritesPngAndPdf) {
  ASSERT_EQ(run("material muscle --freq 1GHz:9GHz:9 --plot a.png").status, 0);
  ASSERT_EQ(run("material muscle --freq 1GHz:9GHz:9 --plot a.pdf").status, 0);
  EXPECT_EQ(read("a.png").substr(0, 4), "\x89PNG");
  EXPECT_EQ(read("a.pdf").substr(0, 4), "%PDF");
}

TEST_F(Plot, KeepsNamesAsText) {
  const std::string name = "`touch a`@b_c^d{e}\"\\1.csv";
  write(name, "f,e',e''\n1e9,2,1\n");
  ASSERT_EQ(run("material '" + name + "' --freq 1GHz --plot '|touch b.svg'").status, 0);
  EXPECT_TRUE(mentions(read("|touch b.svg"), {name}));
  EXPECT_EQ(listing(), name + "\n|touch b.svg\n");
}

TEST_F(Plot, MakesThePapersTablesAndFigures) {
  const Outcome outcome =
      shell("CREEPWAVE=creepwave \"$DATA/../../../examples/paper/reproduce\" .");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_TRUE(mentions(outcome.out, {"-94.15", "-41.63", "-25.76", "-185.36"}));
  EXPECT_TRUE(mentions(listing(), {"fig2.png", "fig3.png", "fig4.png", "fig5.png"}));
}

TEST_F(Plot, RefusesBeforeAnyRow) {
  EXPECT_TRUE(refuses("field --freq 1GHz:2GHz:20 " BODY "--x 0:1m:30 --y 0:1m:30 --plot a.png",
                      {"--plot", "20 maps"}));
  const Outcome missing =
      shell("PATH=$PROGRAM_DIR creepwave material air --freq 1GHz --plot a.png");
  EXPECT_EQ(missing.status, 2);
  EXPECT_EQ(missing.out, "");
  EXPECT_TRUE(mentions(missing.err, {"gnuplot", "install"}));
}

}  // namespace
}  // namespace creepwave
