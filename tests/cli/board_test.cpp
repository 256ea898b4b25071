#include <cmath>

#include "cli/program.hpp"

namespace creepwave {
namespace {

class BoardCommands : public Program {
 protected:
  static inline const std::string heading = "format-version = 1\nunit = \"mm\"\n";
  /// Its port is on line 11.
  static inline const std::string dipole = heading + R"([symbols]
half = 26
[[metal]]
rectangle = [-1, "-half", 1, -1]
z = 0
[[metal]]
rectangle = [-1, 1, 1, "half"]
z = 0
[[port]]
from = [0, -1, 0]
to = [0, 1, 0]
width = 2
)";

  void SetUp() override {
    Program::SetUp();
    write("dipole.toml", dipole);
  }

  static std::string replaced(std::string text, const std::string& from, const std::string& to) {
    return text.replace(text.find(from), from.size(), to);
  }
  testing::AssertionResult refuses_file(const std::string& text,
                                        std::initializer_list<std::string_view> phrases) {
    write("bad.toml", text);
    return refuses("antenna --body none --freq 2.45GHz --tx bad.toml", phrases);
  }
  [[nodiscard]] double reactance(const std::string& tx) const {
    return run("antenna --body none --freq 2.45GHz --tx " + tx).numbers("x_ohm").at(0);
  }
};

TEST_F(BoardCommands, AntennaSaysWhereThePowerGoes) {
  const Outcome outcome =
      run("antenna --body arm --freq 2.45GHz --tx dipole.toml@clear+8mm --save-config run.toml");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_NEAR(outcome.numbers("efficiency").at(0) + outcome.numbers("body_share").at(0), 1, 1e-12);
  EXPECT_EQ(outcome.numbers("substrate_share").at(0) + outcome.numbers("metal_share").at(0), 0);
  EXPECT_EQ(outcome.numbers("clearance_m").at(0), 0.008);
  EXPECT_NE(read("run.toml").find("0.05"), std::string::npos);
  EXPECT_EQ(shell("mkdir other && cd other && creepwave antenna --config ../run.toml").out,
            outcome.out);
}

TEST_F(BoardCommands, ABoardServesInEveryCommand) {
  const std::string setting = " --body arm --freq 2.45GHz --tx dipole.toml@clear+8mm ";
  for (const std::string& command :
       {"link" + setting + "--rx dipole.toml,turn=90@clear+9mm,90,8cm",
        "pattern" + setting + "--theta 90 --phi 0", "exposure" + setting,
        "field" + setting + "--rho 4cm,7cm --phi 10", "power" + setting,
        "pulse" + setting + "--rx electric-rho@surface+5mm,60,5cm --bandwidth 200MHz",
        std::string("network --body arm --freq 2.45GHz --antenna dipole.toml@clear+8mm --antenna "
                    "wire-z:length=56mm@surface+5mm,90")}) {
    const Outcome outcome = run(command);
    ASSERT_EQ(outcome.status, 0) << command << outcome.err;
    EXPECT_LE(outcome.numbers("rel_err").at(0), 5e-2) << command;
  }
  ASSERT_EQ(run("field" + setting + "--rho 7cm --phi 10:50:5 --output field.csv").status, 0);
  EXPECT_LT(run("compare" + setting + "--data field.csv").numbers("max_error").at(0), 5e-2);
}

TEST_F(BoardCommands, SymbolsTakeNewValuesInAnyUnit) {
  write("longer.toml", replaced(dipole, "26", "\"2.7cm\""));
  write("inches.toml", replaced(heading, "mm", "in") + R"(
metal = [{rectangle = ["-1mm", "-27mm", "1mm", "-1mm"], z = 0}, {rectangle = ["-1mm", "1mm", "1mm", "27mm"], z = 0}]
port = [{from = [0, "-1mm", 0], to = [0, "1mm", 0], width = "2000um"}]
)");
  const double expected = reactance("longer.toml");
  EXPECT_GT(expected - reactance("dipole.toml"), 10);
  for (const char* tx :
       {"dipole.toml,half=27", "dipole.toml,HALF=27mm", "dipole.toml,half=0.027m", "inches.toml"}) {
    EXPECT_NEAR(reactance(tx), expected, 0.1) << tx;
  }
  EXPECT_TRUE(refuses("board dipole.toml,arm=3", {"no symbol 'arm'", "half"}));
}

TEST_F(BoardCommands, BoardShowsAndWritesWhatIsSolved) {
  const Outcome outcome = run("board dipole.toml,half=30 --output plain.toml --plot mesh.svg");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(outcome.words("part"), (Words{"metal", "port"}));
  EXPECT_NEAR(outcome.numbers("area_m2").at(0), 116e-6, 1e-12);
  EXPECT_NEAR(reactance("plain.toml"), reactance("dipole.toml,half=30"), 1e-3);
  EXPECT_NE(read("mesh.svg").find("copper"), std::string::npos);
  EXPECT_GT(run("board dipole.toml --freq 2.45GHz --tol 5e-3").numbers("unknowns").at(0),
            run("board dipole.toml").numbers("unknowns").at(0));
  EXPECT_TRUE(refuses("board dipole.toml --output dipole.toml", {"overwrite"}));
}

TEST_F(BoardCommands, AntennaPlotsTheSurfaceCurrent) {
  ASSERT_EQ(
      run("antenna --body none --freq 2.45GHz --tx dipole.toml --chart current --plot current.svg")
          .status,
      0);
  EXPECT_NE(read("current.svg").find("Surface current"), std::string::npos);
  EXPECT_TRUE(
      refuses("antenna --body none --freq 2GHz,3GHz --tx dipole.toml --chart current --plot a.png",
              {"one frequency"}));
  EXPECT_TRUE(refuses(
      "antenna --body none --freq 2GHz --tx wire-z:length=56mm --chart current --plot a.png",
      {"for a board"}));
}

TEST_F(BoardCommands, OnlyABoardTakesALooseTolerance) {
  EXPECT_EQ(run("antenna --body none --freq 2.45GHz --tx dipole.toml --tol 1e-1").status, 0);
  EXPECT_TRUE(
      refuses("antenna --body none --freq 2.45GHz --tx dipole.toml --tol 0.2", {"to 1e-1"}));
  const Outcome missed = run("antenna --body none --freq 2.45GHz --tx dipole.toml --tol 1e-6");
  EXPECT_EQ(missed.status, 3);
  EXPECT_LT(missed.numbers("rel_err").at(0), 1e-2);
}

TEST_F(BoardCommands, EachMistakeIsNamedWithItsLine) {
  const std::string substrate =
      "[[dielectric]]\nrectangle = [-5, -30, 5, 30]\nz = [-1, 0]\nmaterial = \"eps=4\"\n";
  EXPECT_TRUE(refuses_file(replaced(dipole, "to = [0, 1,", "to = [0, 0.5,"),
                           {"line 11", "touches no metal", "'to'"}));
  EXPECT_TRUE(refuses_file(replaced(dipole, "[-1, 1, 1,", "[-1, -1, 1,"), {"line 11", "shorted"}));
  EXPECT_TRUE(refuses_file(dipole + "[[metal]]\nrectangle = [1, -3, 2, 3]\nz = 0\n",
                           {"line 11", "shorted"}));
  EXPECT_TRUE(
      refuses_file(dipole + "[[metal]]\npolygon = [[5, 0], [9, 4], [9, 0], [5, 4]]\nz = 0\n",
                   {"line 15", "crosses itself", "x = 7 mm"}));
  EXPECT_TRUE(refuses_file(dipole + substrate + replaced(substrate, "[-1, 0]", "[-2, -0.5]"),
                           {"line 19", "overlaps", "line 15"}));
  EXPECT_TRUE(refuses_file(replaced(dipole, "\"mm\"", "\"m\""), {"line 2", "check the unit"}));
  EXPECT_TRUE(refuses_file(replaced(dipole, "\"mm\"", "\"furlong\""), {"line 2", "unit"}));
  EXPECT_TRUE(refuses_file(replaced(dipole, "\"mm\"", "\"in\""), {"wavelengths", "unit"}));
  EXPECT_TRUE(refuses_file(replaced(dipole, "width", "widht"), {"line 14", "no key 'widht'"}));
  EXPECT_TRUE(refuses_file(replaced(dipole, "\"half\"", "\"hlaf\""), {"line 9", "'hlaf'"}));
  EXPECT_TRUE(
      refuses_file(replaced(dipole, "to = [0, 1, 0]", "to = [0, 1, 1]"), {"line 11", "slanted"}));
  EXPECT_TRUE(refuses_file(replaced(dipole, "= 1\n", "= 2\n"), {"line 1", "format-version"}));
  EXPECT_TRUE(
      refuses_file(replaced(dipole, "z = 0\n", "z = 0\nsigma = 5.8e7\n"), {"line 5", "thickness"}));
  EXPECT_TRUE(
      refuses_file(dipole + replaced(substrate, "eps=4", "eps=4,mu=2"), {"line 15", "magnetic"}));
  EXPECT_TRUE(
      refuses_file(dipole + "[[load]]\nfrom = [5, 0, 0]\nto = [6, 0, 0]\nwidth = 1\nl = 2.7\n",
                   {"line 19", "2.7nH"}));
  const std::string load = "[[load]]\nfrom = [5, 0, 0]\nto = [6, 0, 0]\nwidth = 1\n";
  EXPECT_TRUE(refuses_file(dipole + load + "r = \"1M\"\n", {"line 19", "unit of length"}));
  EXPECT_TRUE(refuses_file(dipole + load + "l = \"1pF\"\n", {"line 19", "does not suit l"}));
  EXPECT_TRUE(refuses_file(dipole + load + "r = \"1 nF\"\n", {"line 19", "does not suit r"}));
  EXPECT_TRUE(refuses_file(dipole + load + "r = \"2+half\"\n", {"line 15", "touches no metal"}));
  EXPECT_TRUE(refuses_file(replaced(dipole, "z = 0\n", "z = 0\nholes = [{circle = [9, 0, 1]}]\n"),
                           {"line 5", "outside its shape"}));
  EXPECT_TRUE(refuses_file("freq = \"1GHz\"\n", {"no board"}));
  EXPECT_TRUE(refuses_file(dipole + "[%]", {"line 15", "not valid TOML"}));
  EXPECT_TRUE(refuses_file(dipole + "a = 35 \u00b5m", {"line 15", "not valid TOML"}));
  write("thick.toml", dipole + substrate);
  EXPECT_TRUE(refuses("antenna --body arm --freq 2.45GHz --tx thick.toml@surface+0.4mm",
                      {"line 15", "enters the body", "0.6 mm"}));
}

TEST_F(BoardCommands, ABoardThatIsDrawnAsideIsCentredByClear) {
  write("aside.toml", heading + R"(
metal = [{rectangle = [199, 74, 201, 99], z = 7}, {rectangle = [199, 101, 201, 126], z = 7}]
port = [{from = [200, 99, 7], to = [200, 101, 7], width = 2}]
)");
  const auto resistance = [&](const std::string& file) {
    return run("antenna --body arm --freq 2.45GHz --tx " + file + "@clear+8mm")
        .numbers("r_ohm")
        .at(0);
  };
  EXPECT_NEAR(resistance("aside.toml") / resistance("dipole.toml"), 1, 5e-3);
}

}  // namespace
}  // namespace creepwave
