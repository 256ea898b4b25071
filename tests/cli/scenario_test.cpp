#include "cli/program.hpp"

namespace creepwave {
namespace {

using Scenario = Program;

TEST_F(Scenario, OfVersion1StillRuns) {
  const Outcome stored = run("--config \"$DATA/scenario_version_1.toml\"");
  EXPECT_EQ(stored.status, 0) << stored.err;
  EXPECT_EQ(
      stored.out,
      run("field --freq 1GHz:3GHz:3 --radius 16cm --layer \"$DATA/fabric.csv:1mm\" "
          "--layer skin_dry:2mm --material \"$DATA/tissues.csv,tissue=muscle\" --pol Ez,Hz "
          "--source 17cm,10 --strength 2 --convention engineering --points \"$DATA/polar.csv\" "
          "--relative-to 18cm,0 --components --tol 1e-8")
          .out);
}

TEST_F(Scenario, RepeatsARunFromAnotherFolder) {
  const Outcome first = shell(
      "mkdir -p study/saved; cd study; cp \"$DATA/probe.csv\" 'a, \"b\"=1.csv'\n"
      "creepwave field --freq 2GHz --radius 5cm --material 'a, \"b\"=1.csv,density=900' --pol Hz "
      "--plane-wave 30 --points - --save-config saved/run.toml --output a.csv "
      "<\"$DATA/polar.csv\"");
  ASSERT_EQ(first.status, 0) << first.err;
  const Outcome again = shell("mv study moved; creepwave --config moved/saved/run.toml");
  EXPECT_EQ(again.out, read("moved/a.csv")) << again.err;
  EXPECT_TRUE(mentions(read("moved/saved/run.toml"), {"format-version = 1\n", "tol = "}));
}

TEST_F(Scenario, HoldsAListTooLongForOneLine) {
  const Outcome first =
      run("material air --freq \"$(seq -s, -f %.0fHz 1000000 1008000)\" --save-config a.toml");
  EXPECT_EQ(first.numbers("freq_hz").size(), 8001U);
  EXPECT_TRUE(run("--config a.toml").out == first.out);
}

TEST_F(Scenario, YieldsToTheCommandLine) {
  write("a.toml",
        "freq = ['1GHz', '2GHz']\nbody = 'arm'\npol = 'Ez'\nplane_wave = 0\nrho = '18cm'\n"
        "phi = [0, 22.5]\ncomponents = true\n");
  EXPECT_EQ(run("field --config a.toml").numbers("Ez_re").size(), 4U);
  EXPECT_EQ(run("field --config a.toml " TABLE_1 "--x 1m --y 0 --components=false").out,
            run("field " TABLE_1 "--pol Ez --x 1m --y 0").out);
}

TEST_F(Scenario, WarnsWhenItsLayersGoOnAnotherBody) {
  write("arm.toml", "radius = '5cm'\nlayer = ['skin_dry:2mm']\nmaterial = 'muscle'\n");
  const std::string words = "poles --config arm.toml --freq 10GHz --pol Ez --count 1";
  EXPECT_EQ(run(words).err, "");
  EXPECT_TRUE(mentions(run(words + " --body torso").err, {"line 2", "on top of --body"}));
}

TEST_F(Scenario, ServesAnotherCommandWithoutOverwritingItsOutput) {
  write("a.toml",
        "command = 'field'\nfreq = '60GHz'\nradius = '16cm'\nmaterial = 'skin_dry'\npol = 'Ez'\n"
        "source = '17cm'\noutput = 'field.csv'\n");
  const Outcome outcome = run("poles --config a.toml");
  EXPECT_EQ(outcome.numbers("nu_re").size(), 5U);
  EXPECT_TRUE(mentions(outcome.err, {"warning", "source or output"}));
}

TEST_F(Scenario, NamesTheLineAndCauseOfEachRefusal) {
  const std::vector<std::pair<std::string, std::string_view>> cases{
      {"raduis = '16cm'", "unknown key 'raduis'; did you mean radius?"},
      {"radius = 16", "no unit"},
      {"radius = 16cm", "not valid TOML"},
      {"[body]", "no sections"},
      {"FREQ = '2GHz'", "twice"},
      {"config = 'b.toml'", "unknown key"},
      {"format-version = 2", "upgrade"}};
  for (const auto& [line, cause] : cases) {
    write("a.toml", "freq = '1GHz'\n" + line + "\n");
    EXPECT_TRUE(refuses("field --config a.toml", {"'a.toml': line 2", cause}));
  }
}

}  // namespace
}  // namespace creepwave
