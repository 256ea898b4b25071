#include <fmt/format.h>

#include "cli/program.hpp"

namespace creepwave {
namespace {

/// The tests' exports hold this wave in free space, by its closed form, made 3 or 5 % too large.
const std::string free_wave = "compare --radius 5cm --material air --plane-wave 0 ";

using CompareCommand = Program;

TEST_F(CompareCommand, FindsTheKnownErrorOfEachSolversExport) {
  for (const auto& [words, solver] : {std::pair("--pol Ez --data $DATA/comsol.txt", "COMSOL"),
                                      {"--pol Hz --data $DATA/hfss.fld", "HFSS"},
                                      {"--pol Hz --data $DATA/cst.txt", "CST"}}) {
    const Outcome outcome = run(free_wave + "--freq 3GHz " + words);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_EQ(outcome.numbers("points"), Numbers{4});
    EXPECT_NEAR(outcome.numbers("rms_error").at(0), 0.05, 1e-5) << solver;
    EXPECT_NEAR(outcome.numbers("max_error").at(0), 0.05, 1e-5) << solver;
    EXPECT_TRUE(mentions(outcome.err, {solver, "exp(+j w t)"}));
  }
  const Outcome fitted =
      run(free_wave + "--freq 2.45GHz,3GHz --pol Ez --data $DATA/comsol.txt --fit");
  EXPECT_NEAR(fitted.numbers("factor_re").at(0), 1.03, 1e-5);
  EXPECT_NEAR(fitted.numbers("factor_re").at(1), 1.05, 1e-5);
  EXPECT_TRUE(mentions(
      run(free_wave + "--freq 3GHz --pol Ez --data $DATA/comsol.txt,convention=physics").err,
      {"conjugate"}));
  EXPECT_TRUE(refuses(free_wave + "--freq 3GHz --pol Ez --data $DATA/cst.txt,units=mm", {"unit"}));
  write("hz.csv", "x_m,y_m,Hz\n0.1,0,1i\n");
  EXPECT_TRUE(refuses(free_wave + "--freq 3GHz --pol Ez --data hz.csv", {"polarisation"}));
}

TEST_F(CompareCommand, ReadsWhatFieldWritesForEverySource) {
  for (const std::string source :
       {"--pol Ez,Hz --source 5.5cm", "--pol Hz --plane-wave 30 --convention engineering",
        "--pol Ez,Hz --plane-wave 30,60", "--dipole electric-rho --source surface+1cm",
        "--tx magnetic-z@surface+1cm --power 10mW"}) {
    const std::string setting = " --freq 1GHz,2GHz --radius 5cm --material muscle " + source;
    const Outcome outcome =
        shell(fmt::format("creepwave field{0} --rho 7cm --phi 20,100,200 --components | creepwave "
                          "compare{0} --data -",
                          setting));
    EXPECT_EQ(outcome.status, 0) << source;
    EXPECT_EQ(outcome.err, "");
    EXPECT_EQ(outcome.words("components").at(1), "Ez Erho Ephi Hz Hrho Hphi");
    for (const double error : outcome.numbers("rms_error")) {
      EXPECT_LT(error, 2e-6) << source;
    }
  }
}

TEST_F(CompareCommand, WritesAndDrawsEachPoint) {
  // |E| is 1 V/m everywhere.
  write("sizes.dat", "60 0 1.1\n60 40 0.8\n60 80 NaN\n");
  const Outcome outcome = run(
      free_wave +
      "--freq 3GHz --pol Hz --data sizes.dat,unit=mm,columns=x+y+normE --per-point --plot e.svg");
  EXPECT_EQ(outcome.numbers("y_m"), (Numbers{0, 0.04, 0.08}));
  EXPECT_NEAR(outcome.numbers("local_error").at(0), 0.1, 1e-5);
  EXPECT_NEAR(outcome.numbers("local_error").at(1), 0.2, 1e-5);
  EXPECT_EQ(outcome.words("error").at(2), "nan");
  EXPECT_TRUE(mentions(outcome.err, {"|E| at 2 points", "rms_error 0.158"}));
  EXPECT_TRUE(mentions(read("e.svg"), {"y (", "exact", "Error (dB)"}));
}

TEST_F(CompareCommand, KeepsAPipedTableWithItsSettings) {
  const Outcome first = shell("printf '180 0' | creepwave field " TABLE_1
                              "--pol Ez --points -,unit=mm,columns=x+y --save-config a.toml");
  EXPECT_EQ(first.numbers("x_m"), Numbers{0.18});
  EXPECT_EQ(run("--config a.toml").out, first.out);
}

}  // namespace
}  // namespace creepwave
