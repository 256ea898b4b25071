#include <cmath>
#include <numbers>
#include <numeric>

#include "cli/program.hpp"

namespace creepwave {
namespace {

using Commands = Program;

#define SKIN "--freq 60GHz --radius 16cm --material skin_dry "

TEST_F(Commands, MaterialGivesThePublishedValues) {
  // The IFAC-CNR calculator's, for muscle at 100 GHz.
  const Outcome outcome = run("material muscle --freq 100GHz");
  EXPECT_NEAR(outcome.numbers("eps_r").at(0), 8.6307, 2e-3);
  EXPECT_NEAR(outcome.numbers("sigma_s_per_m").at(0), 62.499, 1e-2);
  EXPECT_NEAR(outcome.numbers("loss_tangent").at(0), 1.3017, 2e-4);
  EXPECT_NEAR(outcome.numbers("penetration_depth_m").at(0), 2.8678e-4, 5e-8);
  EXPECT_EQ(outcome.err, "");
  EXPECT_TRUE(mentions(run("material muscle --freq 101GHz").err, {"warning", "extrapolated"}));
  EXPECT_TRUE(refuses("material skin", {"skin_dry or skin_wet"}));
}

TEST_F(Commands, MaterialListsTheTissues) {
  const Outcome names = run("material --list");
  EXPECT_EQ(names.words("material").size(), 44U);
  EXPECT_EQ(names.words("aliases").at(1), "urinary_bladder urinary_bladder_wall");
  EXPECT_EQ(run("material --list --freq 1GHz,2GHz").numbers("eps_r").size(), 88U);
}

TEST_F(Commands, PolesGivesAttenuationAndClosedForms) {
  const Outcome outcome = run("poles " SKIN "--pol Ez,Hz --count 2");
  EXPECT_EQ(outcome.words("index"), (Words{"1", "2", "1", "2"}));
  const Complex order = outcome.complexes("nu_").at(2);
  EXPECT_LT(std::abs(order - Complex(206.9, 6.0)), 0.1);
  EXPECT_LT(std::abs(outcome.complexes("closed_form_").at(2) - Complex(212.1, 4.9)), 0.1);
  EXPECT_NEAR(outcome.numbers("db_per_cm").at(2), order.imag() * 20 / std::numbers::ln10 / 16,
              1e-12);
  EXPECT_EQ(run("poles " SKIN "--pol Hz --count 2 --convention engineering").complexes("nu_").at(0),
            std::conj(order));
  EXPECT_TRUE(refuses("poles " SKIN "--pol Ez --count 0", {"--count", "1 to 200"}));
}

TEST_F(Commands, WavesAddUpToTheField) {
  const std::string words = SKIN "--pol Hz --source 17cm,10 --rho 18cm --phi 185";
  const Outcome waves = run("waves " + words);
  Complex sum = 0;
  for (std::size_t i = 0; i < 5; ++i) {
    sum += waves.complexes("anticlockwise_").at(i) + waves.complexes("clockwise_").at(i);
  }
  EXPECT_LT(std::abs(sum / run("field " + words).complexes().at(0) - 1.0), 2e-6);

  const Outcome factor = run("waves --angular-factor " + words);
  const Complex order = factor.complexes("nu_").at(0);
  const double pi = std::numbers::pi;
  const Complex expected = std::cos(order * (175 * pi / 180 - pi)) / std::sin(order * pi);
  const Complex both =
      factor.complexes("anticlockwise_").at(0) + factor.complexes("clockwise_").at(0);
  EXPECT_LT(std::abs(both / expected - 1.0), 1e-10);
}

TEST_F(Commands, PowerOfABareLineCurrentIsRadiated) {
  const Outcome outcome =
      run("power --freq 1GHz --radius 5cm --layer air:1cm --material air --pol Ez --source 6cm "
          "--strength 2A");
  EXPECT_EQ(outcome.words("region"), (Words{"layer1", "core", "radiated"}));
  const double free_space = 2 * std::numbers::pi * 1e9 * vacuum_permeability * 2 * 2 / 8;
  EXPECT_NEAR(outcome.numbers("power_w_per_m").at(2) / free_space, 1, 1e-6);
}

TEST_F(Commands, PowerUsesItsThreadsAndKeepsItsDigits) {
  const std::string words = "power --body arm --pol Ez,Hz --source 5cm --freq 1GHz:6GHz:";
  const Outcome alone = run(words + "40 --threads 1");
  EXPECT_EQ(alone.numbers("freq_hz").size(), 400U);
  EXPECT_EQ(run(words + "40 --threads 2").out, alone.out);
  if (shell("test -d /proc/self/task && test $(nproc) -gt 1").status != 0) {
    GTEST_SKIP() << "threads cannot be counted here";
  }
  // The pipe holds the program in mid-run while its threads are counted.
  const Outcome counted =
      shell("mkfifo rows; creepwave " + words +
            "1e5 --threads 2 >rows &\n"
            "{ head -n 2000 >/dev/null; ls /proc/$!/task | wc -l; } <rows; wait");
  EXPECT_GT(std::stoi(counted.out), 1);
}

TEST_F(Commands, PowerSurfaceAndSarAgree) {
  const std::string words = " --freq 1GHz --radius 2cm --material muscle --pol Hz --plane-wave 20 ";
  const Outcome power = run("power" + words);
  EXPECT_EQ(power.words("region"), (Words{"core", "scattered"}));
  const double absorbed = power.numbers("power_w_per_m").at(0);
  const double arc = 2 * std::numbers::pi / 36;

  const Outcome surface = run("surface" + words + "--phi 0:350:36");
  for (const char* column : {"local_w_per_m2", "averaged_w_per_m2"}) {
    const Numbers density = surface.numbers(column);
    EXPECT_NEAR(std::reduce(density.begin(), density.end()) * 0.02 * arc / absorbed, 1, 1e-5);
  }
  const Outcome field = run("field" + words + "--sar --rho 0.2mm:19.8mm:50 --phi 0:350:36");
  const Numbers sar = field.numbers("sar_w_per_kg");
  const double sum =
      std::inner_product(sar.begin(), sar.end(), field.numbers("rho_m").begin(), 0.0);
  EXPECT_NEAR(sum * 1090.4 * 0.4e-3 * arc / absorbed, 1, 1e-3);
}

TEST_F(Commands, SarNeedsADensityOnlyWhereThereArePoints) {
  const std::string words =
      "field --freq 1GHz --radius 5cm --layer eps=4,sigma=1:1cm --material muscle --pol Ez "
      "--source 6cm --sar ";
  EXPECT_TRUE(refuses(words + "--rho 7cm:0:1e6", {"--sar", "density="}));
  EXPECT_EQ(run(words + "--rho 7cm,1cm").numbers("sar_w_per_kg").at(0), 0);
}

TEST_F(Commands, PowerAndSurfaceWarnOfASourceThatTouchesTissue) {
  const std::string words = " --freq 1GHz --radius 5cm --material muscle --pol Hz --source ";
  const Outcome power = run("power" + words + "4cm");
  EXPECT_EQ(power.status, 0);
  EXPECT_EQ(power.words("power_w_per_m").at(0), "inf");
  EXPECT_TRUE(mentions(power.err, {"warning", "without bound"}));
  const Outcome surface = run("surface" + words + "5cm --phi 0,1,90");
  EXPECT_EQ(surface.status, 0);
  EXPECT_TRUE(mentions(surface.err, {"warning", "source is on the surface"}));
}

}  // namespace
}  // namespace creepwave
