// The exit status covers every number in the output.

#include "cli/program.hpp"

namespace creepwave {
namespace {

using Status = Program;

#define ROD "--freq 1GHz --radius 5cm --material muscle "

TEST_F(Status, CountsTheReferencePoint) {
  for (const char* words :
       {"--pol Ez --relative-to 5cm,0.001", "--dipole electric-z --relative-to 5cm,0,1cm"}) {
    const Outcome outcome =
        run(std::string("field " ROD "--source 5cm --rho 8cm --phi 90 ") + words);
    EXPECT_EQ(outcome.status, 3) << words;
    EXPECT_LE(outcome.numbers("rel_err").at(0), 1e-6);
    EXPECT_TRUE(mentions(outcome.err, {"--relative-to", "misses the tolerance"}));
  }
}

TEST_F(Status, CountsAnEfficiency) {
  const Outcome outcome = run("link " ROD "--tx electric-z@5.0001cm --rx electric-z@5.0001cm");
  ASSERT_GT(outcome.numbers("efficiency_rel_err").at(0), 1e-6);
  EXPECT_EQ(outcome.status, 3);
  EXPECT_TRUE(mentions(outcome.err, {"efficiency_rel_err"}));
}

TEST_F(Status, CountsWaves) {
  const std::string words =
      "waves --freq 300GHz --radius 50cm --material muscle --pol Hz --source 51cm --rho 51cm --phi "
      "30 --count 1";
  const Outcome usual = run(words);
  EXPECT_EQ(usual.status, 0);
  EXPECT_TRUE(mentions(usual.out, {"clockwise_db,db,rel_err\n"}));
  ASSERT_GT(usual.numbers("rel_err").at(0), 1e-12);
  EXPECT_EQ(run(words + " --tol 1e-12").status, 3);
}

TEST_F(Status, PolesEndWithTheirError) {
  const Outcome outcome = run("poles " ROD "--pol Ez --count 1");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_TRUE(mentions(outcome.out, {"closed_form_im,rel_err\n"}));
  EXPECT_GT(outcome.numbers("rel_err").at(0), 0);
}

TEST_F(Status, ASearchThatFailsHasItsOwn) {
  const Outcome outcome = run("poles --freq 3GHz --radius 16cm --material air --pol Ez --count 3");
  EXPECT_EQ(outcome.status, 4);
  EXPECT_TRUE(mentions(outcome.err, {"poles could be found"}));
}

TEST_F(Status, NoMissHidesBehindASourceOnTheSurface) {
  const Outcome outcome = run("surface " ROD "--pol Ez --source 5cm --phi 0.001,1");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.words("local_w_per_m2").at(0), "nan");
  EXPECT_GT(outcome.numbers("local_w_per_m2").at(1), 0);
}

}  // namespace
}  // namespace creepwave
