#include "creepwave/field.hpp"

#include <cmath>
#include <numbers>

#include "cli/program.hpp"

namespace creepwave {
namespace {

using Field = Program;

TEST_F(Field, GivesTable1) {
  const Outcome table =
      run("field " TABLE_1 "--pol Ez,Hz --rho 18cm --phi 0:180:5 --relative-to 18cm,0");
  EXPECT_EQ(table.status, 0);
  EXPECT_EQ(table.err, "");
  // As printed, but for -77.3, where the paper has -76.8.
  const Numbers printed{0, -31.7, -54.6, -77.3, -94.1, 0, -12.7, -24.3, -35.7, -41.6};
  const Numbers levels = table.numbers("db");
  ASSERT_EQ(levels.size(), printed.size());
  for (std::size_t i = 0; i < printed.size(); ++i) {
    EXPECT_NEAR(levels[i], printed[i], 0.06);
  }
}

TEST_F(Field, PrintsTheLibrarysValuesToTheLastDigit) {
  const Outcome outcome = run(
      "field --freq 2.45GHz --radius 5cm --layer skin_dry:2mm --layer air:1mm --material muscle "
      "--pol Hz --source 6cm,1rad --strength 2-1iV --rho 4cm --phi 2rad --components --tol 1e-9");
  const Cylinder body(0.05, Material::tissue("muscle"),
                      {{Material::tissue("skin_dry"), 2e-3}, {Material::air(), 1e-3}});
  const FieldValue value = FieldPlan(body, LineSource{Polarisation::hz, 0.06, 1, {2, -1}}, 2.45e9,
                                     {.tolerance = 1e-9, .components = true})
                               .evaluate(Point{0.04, 2});
  EXPECT_EQ(outcome.complexes().at(0), value.axial);
  EXPECT_EQ(outcome.complexes("Hz_").at(0), value.axial);
  EXPECT_EQ(outcome.complexes("Erho_").at(0), value.radial);
  EXPECT_EQ(outcome.complexes("Ephi_").at(0), value.azimuthal);
  EXPECT_EQ(outcome.complexes("Ez_").at(0), 0.0);
  EXPECT_EQ(outcome.numbers("rel_err").at(0), value.rel_err);
}

TEST_F(Field, VariesFrequencySlowestThenPolarisationThenPoints) {
  const std::string rest =
      " --radius 16cm --material muscle --source 17cm --rho 20cm,18cm --phi 90,-400";
  const Outcome all = run("field --freq 2GHz,1GHz,3GHz --pol Hz,Ez" + rest);
  ASSERT_EQ(all.words("pol").size(), 24U);
  EXPECT_EQ(all.numbers("freq_hz")[14], 1e9);
  EXPECT_EQ(all.words("pol")[14], "Ez");
  EXPECT_EQ(all.numbers("rho_m")[14], 0.18);
  EXPECT_EQ(all.numbers("phi_deg")[15], -400);
  const std::vector<Complex> one = run("field --freq 1GHz --pol Ez" + rest).complexes();
  for (std::size_t i = 0; i < 4; ++i) {
    EXPECT_LT(std::abs(all.complexes()[12 + i] / one.at(i) - 1.0), 2e-6);
  }
}

TEST_F(Field, KeepsItsPlaceAcrossBlocks) {
  const std::string body = "field --radius 1cm --material air --pol Hz,Ez --plane-wave 180 ";
  // Through air the wave is exp(i k x), so each row can be checked by its own coordinates.
  for (const char* shape : {"--freq 1GHz:2GHz:4100 --x 2cm --y 0 --relative-to 3cm,0",
                            "--freq 1GHz --x 2cm:3cm:263 --y 0:1cm:1000 --relative-to 3cm,0"}) {
    const Outcome outcome = run(body + shape + " | awk 'NR % 97 == 1'");
    const Numbers x = outcome.numbers("x_m");
    const Numbers frequency = outcome.numbers("freq_hz");
    const Numbers levels = outcome.numbers("db");
    const std::vector<Complex> values = outcome.complexes();
    ASSERT_GT(values.size(), 80U);
    for (std::size_t i = 0; i < values.size(); ++i) {
      EXPECT_NEAR(std::arg(values[i]), 2 * std::numbers::pi * frequency[i] * x[i] / speed_of_light,
                  1e-5);
      EXPECT_NEAR(levels[i], 0, 1e-4);
    }
  }
}

TEST_F(Field, WritesTheSameBytesOnAnyNumberOfThreads) {
  const std::string map =
      "field " TABLE_1 "--pol Ez --x -30cm:30cm:90 --y -30cm:30cm:90 --threads ";
  const Outcome one = run(map + "1");
  EXPECT_EQ(one.numbers("x_m").size(), 8100U);
  EXPECT_TRUE(run(map + "2").out == one.out);
  EXPECT_TRUE(run(map + "64").out == one.out);
}

TEST_F(Field, TakesPointsFromAFileOrStandardInput) {
  const Outcome polar = run("field " TABLE_1 "--pol Ez --points \"$DATA/polar.csv\"");
  EXPECT_EQ(polar.numbers("rho_m"), (Numbers{0.18, 0.185, 0.2}));
  const Outcome cartesian = run("field " TABLE_1 "--pol Ez --points - <\"$DATA/cartesian.csv\"");
  EXPECT_EQ(cartesian.numbers("x_m"), (Numbers{0.18, -0.0305}));
  EXPECT_LT(std::abs(cartesian.complexes().at(0) / polar.complexes().at(0) - 1.0), 2e-6);
  write("own.csv", cartesian.out);
  EXPECT_EQ(run("field " TABLE_1 "--pol Ez --points own.csv").out, cartesian.out);
}

TEST_F(Field, ConjugatesForEngineers) {
  const std::string words = "field " TABLE_1 "--pol Ez --rho 18cm --phi 30 --components ";
  const Outcome physics = run(words + "--strength 1+2i");
  const Outcome engineering = run(words + "--strength 1-2j --convention engineering");
  EXPECT_EQ(engineering.complexes().at(0), std::conj(physics.complexes().at(0)));
  EXPECT_EQ(engineering.complexes("Hphi_").at(0), std::conj(physics.complexes("Hphi_").at(0)));
}

TEST_F(Field, PutsLayersOnTopOfANamedBody) {
  const std::string rest = " --freq 1GHz --pol Ez --source 17cm --rho 18cm --phi 90";
  const Complex dressed = run("field --body torso --layer eps=2:1mm" + rest).complexes().at(0);
  const Complex spelt_out = run("field --radius 161mm --layer eps=2:1mm --layer skin_dry:2mm "
                                "--layer fat_not_infiltrated:1cm --material muscle" +
                                rest)
                                .complexes()
                                .at(0);
  EXPECT_LT(std::abs(dressed / spelt_out - 1.0), 1e-9);
}

TEST_F(Field, WarnsOfAnObserverOnTheSource) {
  const Outcome outcome = run("field " TABLE_1 "--pol Ez --rho 16cm:18cm:3 --phi 360");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.words("re").at(1), "nan");
  EXPECT_EQ(outcome.words("rel_err").at(1), "inf");
  EXPECT_LT(outcome.numbers("rel_err").at(2), 1e-6);
  EXPECT_TRUE(mentions(outcome.err, {"warning", "on the source"}));
}

TEST_F(Field, WritesEveryRowAndExitsWith3IfSomeMissTheTolerance) {
  const Outcome outcome =
      run("field --freq 100GHz --radius 16cm --material skin_dry --pol Ez --source 17cm --rho 18cm "
          "--phi 0,180 --method series");
  EXPECT_EQ(outcome.status, 3);
  EXPECT_EQ(outcome.words("method"), (Words{"series", "series"}));
  EXPECT_TRUE(mentions(outcome.err, {"1 of 2 rows missed"}));
}

TEST_F(Field, NamesTheOptionAndCauseOfEachRefusal) {
  const std::string good = "field " TABLE_1 "--pol Ez ";
  const std::string lit = "field --pol Ez --source 17cm --rho 18cm ";
  const std::string body = "field --freq 3GHz --radius 16cm --material pec --rho 18cm ";
  EXPECT_TRUE(refuses(lit + "--freq 3GHz --radius 16 --material pec", {"--radius", "no unit"}));
  EXPECT_TRUE(refuses(lit + "--freq 2,45GHz --body arm", {"--freq", "decimal comma"}));
  EXPECT_TRUE(refuses(lit + "--freq 0,9GHz --body arm", {"--freq", "decimal comma"}));
  EXPECT_TRUE(refuses(lit + "--freq 2.45 GHz --body arm", {"'GHz'", "quotes"}));
  EXPECT_TRUE(refuses(lit + "--freq 1GHz,9THz --body torso", {"--freq", "k0 a"}));
  EXPECT_TRUE(refuses(lit + "--freq 1GHz --radius 1cm", {"--material is missing", "--body"}));
  EXPECT_TRUE(refuses(lit + "--freq 1GHz --radius 1cm --body arm", {"--radius and --body"}));
  EXPECT_TRUE(
      refuses(lit + "--freq 1GHz --radius 1cm --material fat", {"--material", "ambiguous"}));
  EXPECT_TRUE(refuses(lit + "--freq 1GHz,4GHz --radius 1cm --material \"$DATA/probe.csv\"",
                      {"1 GHz to 3 GHz"}));
  EXPECT_TRUE(refuses(body + "--pol TE --source 17cm", {"--pol", "Ez", "TM"}));
  EXPECT_TRUE(refuses(body + "--pol Ez --source 17,5cm", {"--source", "decimal comma"}));
  EXPECT_TRUE(refuses(body + "--pol Ez --source 1cm", {"--source", "conductor"}));
  EXPECT_TRUE(
      refuses(body + "--pol Ez --source 17cm --relative-to 0,0", {"--relative-to", "zero"}));
  EXPECT_TRUE(
      refuses(good + "--rho 18cm --relative-to 17cm,0", {"--relative-to", "on the source"}));
  EXPECT_TRUE(refuses(good + "--rho 18cm --plane-wave 0", {"--source and --plane-wave"}));
  EXPECT_TRUE(refuses(good + "--rho 18cm --layer muscle", {"--layer", "thickness"}));
  EXPECT_TRUE(refuses(good + "--rho 18cm --layer muscle:20cm", {"--layer", "no core"}));
  EXPECT_TRUE(refuses(good + "--rho 18cm --tol 1e-13", {"--tol", "1e-12"}));
  EXPECT_TRUE(refuses(good + "--rho 18cm --strength 1V", {"--strength", "in A"}));
  EXPECT_TRUE(refuses(good + "--rho 18cm --rho 19cm", {"--rho", "2 times"}));
  EXPECT_TRUE(refuses(good + "--rho 18cm --componets", {"did you mean --components?"}));
  EXPECT_TRUE(refuses(good + "--rho 18cm --phi", {"--phi", "no value"}));
  EXPECT_TRUE(refuses(good + "--rho -1cm", {"--rho", "negative"}));
  EXPECT_TRUE(refuses(good + "--rho 18cm:100km:1e6", {"--rho", "k0 rho"}));
  EXPECT_TRUE(refuses(good + "--rho 0:1m:1e5 --phi 0:360:1e5", {"limit is 1e9"}));
  EXPECT_TRUE(
      refuses(good + "--x -1m:1m:1001 --y 1m:-1m:1001 --boundary impedance", {"--x", "inside"}));
  EXPECT_TRUE(refuses(good + "--x 1m", {"--y is missing"}));
  EXPECT_TRUE(refuses(good + "--points \"$DATA/probe.csv\"", {"probe.csv", "line 1"}));
}

TEST_F(Program, ExplainsItself) {
  EXPECT_EQ(run("--version").out, "creepwave " + std::string(version()) + "\n");
  EXPECT_TRUE(mentions(run("--help").out, {"field", "poles", "Examples:"}));
  EXPECT_TRUE(mentions(run("field --help").out, {"--relative-to", "Examples:"}));
  EXPECT_TRUE(refuses("", {"no command"}));
  EXPECT_TRUE(refuses("feild", {"did you mean field?"}));
}

TEST_F(Field, WarnsOfWhatMayBeADecimalComma) {
  EXPECT_TRUE(mentions(run("field " TABLE_1 "--pol Ez --rho 0,18m").err, {"two values", "0.18m"}));
  EXPECT_EQ(run("field " TABLE_1 "--pol Ez --rho 0m,18m").err, "");
}

}  // namespace
}  // namespace creepwave
