#include <cstring>
#include <nlohmann/json.hpp>

#include "cli/program.hpp"

namespace creepwave {
namespace {

using Output = Program;

#define FEW "field " TABLE_1 "--pol Ez,Hz --rho 17cm --phi 0,90 "
#define ENDLESS "field " TABLE_1 "--pol Ez --rho 18cm --phi 0:180:1e9 "

TEST_F(Output, JsonHoldsTheSameRows) {
  const Outcome csv = run(FEW);
  EXPECT_EQ(run(FEW "--output a.JSON").out, "");
  const nlohmann::json rows = nlohmann::json::parse(read("a.JSON"));
  ASSERT_EQ(rows.size(), 4U);
  EXPECT_TRUE(rows[0]["re"].is_null());
  EXPECT_EQ(rows[3]["pol"].get<std::string>(), "Hz");
  EXPECT_EQ(rows[3]["im"].get<double>(), csv.numbers("im").at(3));
  ASSERT_EQ(run("material air --freq 1GHz:2GHz:5000 --output long.json").status, 0);
  EXPECT_EQ(nlohmann::json::parse(read("long.json")).size(), 5000U);
}

TEST_F(Output, NpyHoldsTheSameRows) {
  ASSERT_EQ(run(FEW "--output a.npy").status, 0);
  const std::string file = read("a.npy");
  const std::size_t start = file.find('\n', 10) + 1;
  constexpr std::size_t row = 7 * 8 + (2 + 8) * 4;
  ASSERT_EQ(file.size(), start + 4 * row);
  EXPECT_EQ(start % 64, 0U);
  EXPECT_EQ(file.substr(0, 8), std::string("\x93NUMPY\1\0", 8));
  EXPECT_EQ(static_cast<unsigned char>(file[8]) + 256U * file[9], start - 10);
  EXPECT_TRUE(mentions(file, {"[('freq_hz', '<f8'), ('pol', '<U2'), ", "'shape': (4,)"}));
  double re = 0;
  std::memcpy(&re, &file[start + 3 * row + 32], sizeof re);
  EXPECT_EQ(re, run(FEW).numbers("re").at(3));
}

TEST_F(Output, NamesStayText) {
  const std::string name = "=1+1;@a \"b\\.csv";
  write(name, "f,e',e''\n1e9,2,1\n");
  const std::string words = "material '" + name + "' --freq 1GHz";
  EXPECT_TRUE(mentions(run(words).out, {",\"'=1+1;'@a \"\"b\\.csv\","}));
  ASSERT_EQ(run(words + " --output a.json").status, 0);
  EXPECT_EQ(nlohmann::json::parse(read("a.json"))[0]["material"].get<std::string>(), name);
}

TEST_F(Output, ReplacesAFileThroughItsLinkAndKeepsItsMode) {
  const Outcome outcome = shell(
      "echo old >real.csv; chmod 640 real.csv; ln -s real.csv link.csv\n"
      "creepwave " FEW "--output link.csv; test -L link.csv && stat -c %a real.csv");
  EXPECT_EQ(outcome.out, "640\n");
  EXPECT_EQ(read("real.csv"), run(FEW).out);
  EXPECT_EQ(listing(), "link.csv\nreal.csv\n");
}

TEST_F(Output, TreatsDevStdoutAsAStream) {
  ASSERT_EQ(shell("echo first >log; creepwave " FEW "--output /dev/stdout >>log").status, 0);
  EXPECT_EQ(read("log"), "first\n" + run(FEW).out);
}

TEST_F(Output, LeavesAnOldFileAfterAFailedOrInterruptedRun) {
  write("a.csv", "old");
  EXPECT_TRUE(refuses(FEW "--output a.csv --plot a.gif", {"--plot", ".png"}));
  const Outcome full = shell("ulimit -f 8; creepwave " ENDLESS "--output a.csv");
  EXPECT_EQ(full.status, 1);
  EXPECT_TRUE(mentions(full.err, {"cannot write 'a.csv'"}));
  EXPECT_EQ(shell("timeout -s INT 0.5 creepwave " ENDLESS "--output a.csv").status, 124);
  EXPECT_EQ(read("a.csv"), "old");
  EXPECT_EQ(listing(), "a.csv\n");
}

TEST_F(Output, KeepsWarningsOutOfTheFileIfStandardErrorIsClosed) {
  ASSERT_EQ(run(FEW "--output a.csv 2>&-").status, 0);
  EXPECT_EQ(read("a.csv"), run(FEW).out);
}

TEST_F(Output, ReportsAFullDisk) {
  const Outcome outcome = run(FEW ">/dev/full");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(mentions(outcome.err, {"standard output", "No space left"}));
}

TEST_F(Output, EndsQuietlyAtAClosedPipe) {
  const Outcome outcome = shell("{ creepwave " ENDLESS "; echo $? >status; } | head -n 2");
  EXPECT_EQ(outcome.numbers("phi_deg").size(), 1U);
  EXPECT_EQ(outcome.err, "");
  EXPECT_EQ(read("status"), "0\n");
}

TEST_F(Output, RefusesAPlaceThatWouldLoseSomething) {
  write("points.csv", "rho_m,phi_deg\n1,0\n");
  EXPECT_TRUE(refuses("field " TABLE_1 "--pol Ez --points points.csv --output ./points.csv",
                      {"--output", "overwrite the input"}));
  EXPECT_TRUE(refuses(FEW "--output a --save-config ./a", {"--save-config", "another"}));
  EXPECT_TRUE(refuses(FEW "--output absent/a.csv", {"--output", "folder"}));
  EXPECT_TRUE(refuses(FEW "--output ./", {"--output", "directory"}));
  EXPECT_TRUE(refuses(FEW "--output a.xlsx", {"--output", ".csv, .json or .npy"}));
  EXPECT_EQ(listing(), "points.csv\n");
}

}  // namespace
}  // namespace creepwave
