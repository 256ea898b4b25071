#include <array>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <numbers>
#include <string>
#include <utility>
#include <vector>

#include "formats/nec/deck.hpp"
#include "structures.hpp"

namespace creepwave {
namespace {

const std::string deck_with_symbols = TEST_DATA_DIR "/decks/symbols.nec";

WireStructure deck_with(const std::string& geometry, const std::string& settings) {
  return wires::read_deck(geometry + "\nGE 0\nEX 0 1 1\nEN\n", wires::parse_settings(settings));
}

TEST(Settings, AUnitComesOutRightWhateverTheDecks) {
  for (const char* geometry :
       {"SY h=10mm\nGW 1 5 0 0 0 0 h 0 1e-4", "SY h=10\nGW 1 5 0 0 0 0 h 0 .1\nGS 0 0 .001",
        "SY h=1\nGW 1 5 0 0 0 0 h 0 .01\nGS 0 0 ft\nGS 0 0 .1",
        "SY h=10\nGW 1 5 0 0 0 0 h*mm 0 1e-4",
        "SY h=1, inch=.0254, h=h*inch\nGW 1 5 0 0 0 0 h 0 1e-4",
        "SY h=.01\nGW 1 5 0 0 0 0 h/ft 0 .001\nGS 0 0 ft",
        "SY h=10, l=2*h\nGW 1 5 0 0 0 0 l/2 0 h/1000\nGS 0 0 mm",
        "SY h=.01\nGW 2 5 9 0 0 9 9 0 .1\nGS 0 0 mm\nGW 1 5 0 0 0 0 h 0 1e-4"}) {
    const WireStructure deck = deck_with(geometry, "H=27.2mm");
    EXPECT_NEAR(deck.wires.back().length, 0.0272, 1e-15) << geometry;
    EXPECT_EQ(all_warnings(deck), "") << geometry;
  }
  const std::string scaled = "SY h=10, s=.001\nGW 1 5 0 0 0 0 h 0 .01\nGS 0 0 s";
  EXPECT_NEAR(deck_with(scaled, "h=30").wires.at(0).length, 0.03, 1e-15);
  EXPECT_NEAR(deck_with(scaled, "h=1in,s=2mm").wires.at(0).length, 0.0254, 1e-15);
}

TEST(Settings, SymbolsOfLoadsAndFrequenciesTakeUnits) {
  const Wires wires = Wires::parse(deck_with_symbols + ",coil=5nH,f=2.4GHz,half=2.5cm");
  EXPECT_DOUBLE_EQ(structure_of(wires).loads.at(0).values[1], 5e-9);
  EXPECT_DOUBLE_EQ(structure_of(wires).wires.at(0).length, 0.025);
  EXPECT_EQ(wires.frequencies(), std::vector{2.4e9});
  EXPECT_EQ(wires.name(), "symbols.nec");
}

TEST(Settings, WhatIsUnclearIsRefused) {
  const std::string geometry =
      "SY h=10, tilt=0, z=1, z=2, r=.1\nGW 1 5 0 0 0 0 h 0 r\nGS 0 0 mm\nGW 2 5 1 0 0 2 0 0 r";
  for (const auto& [settings, cause] : {std::pair{"hh=1", "its symbols are h, r, tilt, z"},
                                        {"tilt=90", "ambiguous"},
                                        {"h=1,H=2", "twice"},
                                        {"h=27,2mm", "decimal points"},
                                        {"h=long", "not a number"},
                                        {"h=5%", "not a number"},
                                        {"h=", "not a number"},
                                        {"h=3pF", "number alone"},
                                        {"z=3", "afresh"},
                                        {"r=1mm", "one unit"}}) {
    EXPECT_TRUE(
        mentions(refusal([&, list = settings] { return deck_with(geometry, list); }), {cause}));
  }
  EXPECT_TRUE(mentions(all_warnings(deck_with("SY h=56\nGW 1 5 0 0 0 0 h/2000 0 1e-6", "h=58mm")),
                       {"another unit"}));
}

TEST(Settings, TurnsAreRightHandedAndQuartersExact) {
  using Point = std::array<double, 3>;
  for (const auto& [text, end] : {std::pair{"wire-z:length=2m,tilt=90", Point{1, 0, 0}},
                                  {"wire-rho:length=2m,tilt=90", {0, 0, -1}},
                                  {"wire-rho:length=2m,tilt=180", {-1, 0, 0}},
                                  {"wire-phi:length=2m,tilt=33,turn=90", {0, 0, 1}},
                                  {"wire-rho:turn=-270,length=2m,tilt=450deg", {0, 1, 0}}}) {
    EXPECT_EQ(Wires::parse(text).outline().at(0).back(), end) << text;
  }
  const Wires turned = Wires::straight(LocalAxis::phi, 2).turned(0, std::numbers::pi / 6);
  EXPECT_TRUE(lies_at(structure_of(turned).wires[0].curve.at(1).place, {0, std::sqrt(0.75), 0.5}));
  EXPECT_TRUE(mentions(refusal([&] { return turned.turned(NAN, 0); }), {"finite"}));
}

TEST(Settings, AStateHoldsThem) {
  const Wires plain = Wires::parse(deck_with_symbols);
  EXPECT_TRUE(plain.serialise().starts_with("creepwave wires 1\ndeck symbols.nec\nCM"));
  EXPECT_EQ(plain.turned(0, 0).serialise(), plain.serialise());
  EXPECT_EQ(Wires::parse(deck_with_symbols + ",tilt=90").serialise(),
            plain.turned(std::numbers::pi / 2, 0).serialise());
  for (const Wires& wires : {Wires::parse(deck_with_symbols + ",half=25mm,turn=10").turned(1, 2),
                             Wires::parse("loop-z:diameter=3cm,tilt=20")}) {
    const Wires restored = Wires::deserialise(wires.serialise());
    EXPECT_EQ(restored.serialise(), wires.serialise());
    EXPECT_EQ(restored.outline(), wires.outline());
  }
}

TEST(Settings, APathMayHoldCommas) {
  const std::string folder = testing::TempDir() + "creepwave_settings/";
  std::filesystem::create_directories(folder);
  for (const std::string name : {"a,b.nec", "c.nec,h=2", "d,tilt=90", "e"}) {
    std::ofstream(folder + name) << "SY h=1\nGW 1 5 0 0 0 0 h 0 .001\nGE\nEX 0 1 1\nEN\n";
    EXPECT_EQ(structure_of(Wires::parse(folder + name)).wires.at(0).curve.step.z, 1) << name;
    EXPECT_EQ(structure_of(Wires::parse(folder + name + ",h=3")).wires.at(0).length, 3) << name;
  }
  std::filesystem::remove_all(folder);
  EXPECT_TRUE(Wires::is_named_by("a,b.nec,tilt=90"));
  EXPECT_TRUE(
      mentions(refusal([] { return Wires::parse("wire,2.nec,tilt=90"); }), {"wire,2.nec: "}));
}

}  // namespace
}  // namespace creepwave
