#include <fmt/format.h>

#include <cmath>
#include <numbers>
#include <string>
#include <utility>
#include <vector>

#include "structures.hpp"

namespace creepwave {
namespace {

const std::string thin_dipole = "GW 1 5 0 -.25 0 0 .25 0 .001";

TEST(Dialects, ARemarkMayStartWithAUnit) {
  for (const char* remark : {"in the middle", "m long", "mm are not used", "ft 10 above ground",
                             "- in the middle", "in 2 parts", "pF at its end"}) {
    EXPECT_EQ(deck_of(thin_dipole + " " + remark).wires.at(0).radius, 0.001) << remark;
  }
  EXPECT_TRUE(mentions(all_warnings(deck_of(thin_dipole + " in the middle")), {"'in'", "remark"}));
  EXPECT_EQ(deck_of(thin_dipole + "\nGS 0 0 .3048 ft").wires.at(0).radius, 0.001 * 0.3048);
  EXPECT_EQ(deck_of(thin_dipole + "\nGS 0 0 2 in all").wires.at(0).radius, 0.002);
  EXPECT_EQ(deck_of("GW 1 5 0 0 0 0 50 0 1 mm copper\nGS 0 0 .001").wires.at(0).radius, 0.001);
  const WireStructure deck = deck_of(
      thin_dipole, "LD 5 0 0 0 5.8e7 in copper\nEX 0 1 3 in the middle\nFR 0 1 0 0 300 m band");
  EXPECT_EQ(deck.loads.at(0).values[0], 5.8e7);
  EXPECT_EQ(deck.frequencies, std::vector{300e6});
}

TEST(Dialects, ARemarkMayStartWithASignOrRepeatALoadsUnit) {
  for (const char* remark : {"* 2 elements", "- driven", "/ reflector", "+ 3 more of these"}) {
    EXPECT_EQ(deck_of(thin_dipole + " " + remark).wires.at(0).radius, 0.001) << remark;
  }
  EXPECT_TRUE(mentions(all_warnings(deck_of(thin_dipole + " * 2 elements")), {"'* 2'", "remark"}));
  EXPECT_EQ(deck_of(thin_dipole + " * 2 ' thicker").wires.at(0).radius, 0.002);
  for (const std::string remark : {"pF cap", "pF"}) {
    const WireStructure deck =
        deck_of(thin_dipole, "LD 0 1 1 1 0 0 5e-12 " + remark + "\nEX 0 1 3");
    EXPECT_EQ(deck.loads.at(0).values[2], 5e-12);
  }
}

TEST(Dialects, AUnitIsStillOneBeforeARemark) {
  for (const char* end : {".25 0 1 mm", ".25 0 1 mm ' copper", ".25 0 1mm copper",
                          ".25 0 1 mm copper", "250 mm 0 1 mm copper", ".25 0 2 mm / 2 copper"}) {
    EXPECT_EQ(deck_of(fmt::format("GW 1 5 0 -.25 0 0 {}", end)).wires.at(0).radius, 0.001) << end;
  }
  EXPECT_DOUBLE_EQ(
      deck_of(thin_dipole, "LD 0 1 1 1 0 0 10 pF trimmer\nEX 0 1 3").loads.at(0).values[2], 1e-11);
}

// Which of these repeat their loads is as nec2c 1.3 has it.
TEST(Dialects, LoadsAreRepeatedWhileNecKeepsTheSymmetry) {
  const auto deck = [](const std::string& cards, const std::string& loads) {
    return deck_of("GW 1 11 .1 .05 .02 .1 .5 .1 .0005\n" + cards, loads + "\nEX 0 1 5");
  };
  for (const auto& [cards, count] : {std::pair{"GX 1 010", 2U},
                                     {"GX 1 111", 8U},
                                     {"GR 1 3", 3U},
                                     {"GX 1 010\nGS 0 0 2\nGM 0 0 10 0 0 0 0 1 1", 2U},
                                     {"GX 1 001\nGR 2 3", 3U},
                                     {"GX 1 111\nGE -1", 4U},
                                     {"GR 1 3\nGM 0 0 10 0 0 0 0 1\nGE 1", 1U},
                                     {"GX 1 010\nGM 0 0 0 0 0 0 0 1 2", 1U},
                                     {"GX 1 010\nGM 5 1 0 0 0 0 0 1", 1U},
                                     {"GX 1 010\nGW 9 0 1 1 1 2 2 2 .001", 1U},
                                     {"GX 1 010\nGR 0 1", 1U}}) {
    const WireStructure structure = deck(cards, "LD 4 1 6 6 0 300");
    ASSERT_EQ(structure.loads.size(), count) << cards;
    EXPECT_DOUBLE_EQ(structure.loads.back().span.from, 5.0 / 11);
    EXPECT_EQ(static_cast<bool>(mentions(all_warnings(structure), {"every copy"})), count > 1);
  }
  const WireStructure on_copy = deck("GX 1 010", "LD 4 2 6 6 0 300");
  EXPECT_TRUE(on_copy.loads.empty());
  EXPECT_TRUE(mentions(all_warnings(on_copy), {"none of its own"}));
  const WireStructure alike = deck("GX 1 010", "LD 4 1 6 6 0 3\nLD 4 2 6 6 0 3\nLD 5 0 0 0 1e7");
  EXPECT_EQ(alike.loads.size(), 4U);
  EXPECT_EQ(all_warnings(alike), "");
}

TEST(Dialects, CountsAreRounded) {
  const WireStructure deck = deck_of("SY n=20.6\nGW 1 n 0 -1 0 0 1 0 .001", "EX 0 1 21/2");
  EXPECT_DOUBLE_EQ(deck.feeds.front().from, 10.0 / 21);
  EXPECT_TRUE(mentions(all_warnings(deck), {"line 2, GW", "20.6 is taken as 21"}));
  EXPECT_DOUBLE_EQ(deck_of("GW 1 max(3,5) 0 -1 0 0 1 0 1e-3").feeds.front().to, 0.2);
  EXPECT_EQ(deck_of(thin_dipole + "\nGW 2 0.3 1 0 0 2 0 0 .001").wires.size(), 2U);
  EXPECT_TRUE(mentions(refusal([] { return deck_of(thin_dipole, "EX 0 1 2.5"); }), {"whole"}));
}

TEST(Dialects, AWireOfNoSegmentsIsLeftOut) {
  const WireStructure deck = deck_of("GW 1 0 0 0 0 0 0 0 .001\n" + thin_dipole, "EX 0 1 3");
  EXPECT_EQ(deck.wires.size(), 1U);
  EXPECT_TRUE(mentions(all_warnings(deck), {"line 1, GW", "left out"}));
}

TEST(Dialects, AGroundIsCancelledUnlessARunHasUsedIt) {
  const auto monopole = [](const std::string& cards) {
    return refusal([&] { return deck_of("GW 1 5 0 0 0 0 0 1 .001", "EX 0 1 3\n" + cards); });
  };
  EXPECT_EQ(monopole("GN 1\nGN -1\nXQ"), "(accepted)");
  EXPECT_EQ(all_warnings(deck_of(thin_dipole, "GN 1\nGN -1\nEX 0 1 3")), "");
  EXPECT_TRUE(mentions(monopole("GN -1\nGN 1"), {"counterpoise"}));
  EXPECT_TRUE(mentions(monopole("GN 1\nXQ\nGN -1\nXQ"), {"counterpoise"}));
}

TEST(Dialects, ACoilKeepsItsQ) {
  const auto load = [](const std::string& values) {
    return deck_of(thin_dipole, "LD 6 1 2 2 " + values + "\nEX 0 1 3").loads.at(0);
  };
  for (const double frequency : {1e7, 1e9}) {
    const Complex impedance = load("49 5nH").impedance(frequency, 1);
    EXPECT_NEAR(-impedance.imag() / impedance.real(), 49, 1e-10);
  }
  // At its resonance a trap is Q times the root of L / C.
  EXPECT_LT(std::abs(load("0 1uH 100pF").impedance(1e8 / (2 * std::numbers::pi), 1) - 1e4), 1e-6);
  EXPECT_TRUE(mentions(refusal([&] { return load("50 0 1pF"); }), {"inductance"}));
}

TEST(Dialects, AHelixOfNoLengthIsAFlatSpiral) {
  const Wire spiral = deck_of("GH 1 64 .02 0 .05 .05 .09 .09 .001").wires.at(0);
  EXPECT_TRUE(lies_at(deck_place(spiral, 0.125), {0, 0.055, 0}));
  EXPECT_TRUE(lies_at(deck_place(spiral, 1), {0.09, 0, 0}));
}

TEST(Dialects, AWireThatIsGivenTwiceIsTakenOnce) {
  for (const char* again : {"GW 2 5 0 -.25 0 0 .25 0 .001", "GW 2 4 0 .25 0 0 -.25 0 .001",
                            "GX 1 100", "GM 1 1 0 90 0 0 0 0"}) {
    const WireStructure deck = deck_of(thin_dipole + "\n" + again, "LD 5 0 0 0 1e7\nEX 0 1 2");
    EXPECT_EQ(deck.wires.size(), 1U) << again;
    EXPECT_EQ(deck.loads.size(), 1U) << again;
    EXPECT_TRUE(mentions(all_warnings(deck), {"wire 2", "repeats wire 1"}));
  }
  const std::string twice = thin_dipole + "\nGM 1 1 0 0 0 0 0 0\nGW 3 2 1 0 0 2 0 0 .001";
  EXPECT_DOUBLE_EQ(deck_of(twice, "EX 0 2 2").feeds.front().from, 0.2);
  EXPECT_EQ(deck_of(twice, "EX 0 0 11").feeds.front().wire, 1U);
  EXPECT_TRUE(mentions(refusal([&] { return deck_of(twice, "LD 4 2 1 1 50\nEX 0 1 3"); }),
                       {"other loads"}));
  EXPECT_TRUE(
      mentions(refusal([] { return deck_of(thin_dipole + "\nGW 2 5 0 -.25 0 0 .25 0 .002"); }),
               {"overlap"}));
}

TEST(Dialects, EndsThatJustMissAreJoined) {
  const auto deck = [](double gap) {
    return deck_of(
        fmt::format("GW 1 5 0 -.25 0 0 .25 0 .01\nGW 2 5 0 {} 0 0 .5 0 .01", 0.25 + gap));
  };
  const WireStructure joined = deck(0.002);
  EXPECT_EQ(joined.joints, 3U);
  EXPECT_TRUE(lies_at(deck_place(joined.wires.at(1), 0), {0, 0.25, 0}));
  EXPECT_TRUE(mentions(all_warnings(joined), {"wire 1", "wire 2", "2 mm", "joined"}));
  EXPECT_TRUE(mentions(refusal([&] { return deck(0.005); }), {"away from a joint"}));
  // A short wire between them is meant.
  const WireStructure bridged =
      deck_of("GW 1 5 0 -.25 0 0 0 0 .01\nGW 2 1 0 0 0 0 .002 0 .01\nGW 3 5 0 .002 0 0 .25 0 .01");
  EXPECT_EQ(bridged.joints, 4U);
}

TEST(Dialects, TheFeedOfNec5IsNamed) {
  for (const char* feed : {"EX 0 1 -3 0 1", "EX 4 1 3 0 1.414"}) {
    EXPECT_TRUE(mentions(refusal([&] { return deck_of(thin_dipole, feed); }), {"NEC-5", "EX 0"}));
  }
  EXPECT_TRUE(mentions(all_warnings(deck_of(thin_dipole, "EX 0 1 3 2 1")), {"NEC-5", "half a"}));
  EXPECT_TRUE(mentions(refusal([] { return deck_of(thin_dipole, "EX 4 0 0 0 1"); }), {"type 4"}));
}

TEST(Dialects, WhatAdviceNeedsIsNoted) {
  EXPECT_TRUE(deck_of(thin_dipole + " in the middle", "LD 0 1 1 1 0 1nH\nEX 0 1 3").may_lack_scale);
  for (const char* geometry : {"GW 1 5 0 -1 0 0 1 0 .001\nGS 0 0 1", "GW 1 5 0 -1 0 0 1 0 #12",
                               "SY r=1mm, a=r\nGW 1 5 0 -1 0 0 1 0 a"}) {
    EXPECT_FALSE(deck_of(geometry).may_lack_scale) << geometry;
  }
  EXPECT_TRUE(structure_of(Wires::parse("wire-z:length=5cm,tilt=9")).has_default_radius);
  EXPECT_FALSE(structure_of(Wires::parse("wire-z:length=5cm,radius=1mm")).has_default_radius);
}

}  // namespace
}  // namespace creepwave
