#include "cli/program.hpp"
#include "text/text_file.hpp"

namespace creepwave {
namespace {

class KicadCommands : public Program {
 protected:
  void SetUp() override {
    Program::SetUp();
    for (const std::string name : {"ifa_5", "ifa_8", "stitched"}) {
      write(name + ".kicad_pcb",
            text::read_text_file(TEST_DATA_DIR "/kicad/" + name + ".kicad_pcb"));
    }
  }
};

TEST_F(KicadCommands, ABoardGivesWhatItsOwnFileAndItsScenarioGive) {
  const std::string request = "antenna --body none --freq 2.45GHz --tx ";
  const Outcome direct = run(request + "ifa_8.kicad_pcb,feed=AE1.1 --save-config run.toml");
  ASSERT_EQ(direct.status, 0) << direct.err;
  EXPECT_EQ(direct.err.find("warning"), std::string::npos) << direct.err;
  ASSERT_EQ(run("board ifa_8.kicad_pcb,feed=AE1.1 --output plain.toml --plot mesh.svg").status, 0);
  EXPECT_EQ(run(request + "plain.toml").numbers("x_ohm"), direct.numbers("x_ohm"));
  EXPECT_EQ(run("antenna --config run.toml").out, direct.out);
}

TEST_F(KicadCommands, CopperShowsEachLayerAsItIsRead) {
  const Outcome outcome = run("board ifa_5.kicad_pcb --copper --plot copper.svg");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(outcome.words("layer"), (Words{"F.Cu", "B.Cu"}));
  EXPECT_NEAR(outcome.numbers("area_m2").at(0), 1091.93e-6, 0.02e-6);
  EXPECT_EQ(outcome.numbers("z_m"), (std::vector{0.8e-3, 0.0}));
  EXPECT_NE(read("copper.svg").find("F.Cu"), std::string::npos);
}

TEST_F(KicadCommands, AMissingOrWrongFeedListsTheLikelyOnes) {
  for (const std::string feed :
       {"", ",feed=AE2.1", ",feed=AE1.7", ",feed=AE1", ",feed=C1.2", ",feed=AE1.1:J1.1"}) {
    EXPECT_TRUE(refuses("board stitched.kicad_pcb" + feed, {"try feed=AE1.1", "feed=C1.1:C1.2"}));
  }
  EXPECT_TRUE(refuses("board stitched.kicad_pcb,feed=C1.2", {"on the ground, 'GND'"}));
}

TEST_F(KicadCommands, BadSettingsAndOtherFilesAreRefused) {
  const std::string fed = "board stitched.kicad_pcb,feed=AE1.1,";
  EXPECT_TRUE(refuses(fed + "arm=3", {"'arm' is no setting", "substrate-eps"}));
  EXPECT_TRUE(refuses(fed + "substrate-eps=0.5", {"from 1 to 200"}));
  EXPECT_TRUE(refuses(fed + "part=C1/4p7", {"'4p7'", "1.2pF"}));
  EXPECT_TRUE(refuses(fed + "part=C1/47", {"'47'"}));
  EXPECT_TRUE(refuses(fed + "part=J1/1pF", {"needs two"}));
  EXPECT_TRUE(refuses(fed + "part=C1/1pF+c1/open", {"twice"}));
  EXPECT_TRUE(refuses("board stitched.kicad_pcb,feed=C1.1:C1.2,part=C1/1pF", {"there already"}));
  write("part.kicad_mod", "(footprint \"antenna\" (layer \"F.Cu\"))");
  EXPECT_TRUE(refuses("antenna --body arm --freq 2.45GHz --tx part.kicad_mod@clear+3mm",
                      {"footprint", "place it on a board"}));
  EXPECT_TRUE(
      refuses("antenna --body arm --freq 2.45GHz --tx ifa_8.kicad_pcb,feed=AE1.1@surface-1mm",
              {": the board enters the body"}));
}

TEST_F(KicadCommands, AssumptionsAndSimplifyingAreSaid) {
  EXPECT_NE(run("board ifa_5.kicad_pcb,feed=AE1.1").err.find("FR-4 is taken"), std::string::npos);
  EXPECT_EQ(run("board ifa_5.kicad_pcb,feed=AE1.1,substrate-eps=4,substrate-tand=0").err, "");
  const std::string said = run("board stitched.kicad_pcb,feed=AE1.1").err;
  for (const char* phrase :
       {"one solid plate", "other nets", "4 layers are taken to be", "part=C1/VALUE"}) {
    EXPECT_NE(said.find(phrase), std::string::npos) << said;
  }
  EXPECT_EQ(run("board stitched.kicad_pcb,feed=AE1.1,part=c1/open").err.find("part="),
            std::string::npos);
}

}  // namespace
}  // namespace creepwave
