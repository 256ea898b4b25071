// The exit status covers every number in the output.

#include "cli/program.hpp"

namespace creepwave {
namespace {

using Status = Program;

#define ROD "--freq 1GHz --radius 5cm --material muscle "

TEST_F(Status, CountsTheReferencePoint) {
  // No series reaches so near a source on the surface, and doubles have no digits in so deep a
  // shadow.
  for (const char* words :
       {ROD "--pol Ez --source 5cm --relative-to 5cm,0.001",
        "--freq 60GHz --radius 16cm --material muscle --dipole electric-z --source 17cm "
        "--relative-to 17cm,180 --method series"}) {
    const Outcome outcome = run(std::string("field --rho 18cm ") + words);
    EXPECT_EQ(outcome.status, 3) << words;
    EXPECT_LE(outcome.numbers("rel_err").at(0), 1e-6);
    EXPECT_TRUE(mentions(outcome.err, {"--relative-to", "misses the tolerance"}));
  }
}

TEST_F(Status, CountsAnEfficiency) {
  // At one place there is no gain, so only the efficiencies can miss.
  const Outcome outcome =
      run("link --freq 1kHz --radius 5cm --material eps=9 --tx electric-rho@1cm "
          "--rx electric-rho@1cm --tol 1e-12");
  ASSERT_GT(outcome.numbers("efficiency_rel_err").at(0), 1e-12);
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
