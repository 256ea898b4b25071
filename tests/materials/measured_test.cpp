#include "materials/measured.hpp"

#include "creepwave/body.hpp"
#include "text/refusal.hpp"

namespace creepwave {
namespace {

Material file(const std::string& name) { return Material::parse(TEST_DATA_DIR "/files/" + name); }

Complex at(const std::string& text, double frequency, const MeasuredOptions& options = {}) {
  return read_measured(text, options).table.value()(frequency);
}

TEST(MeasuredFile, InterpolatesTheLossInTheFormThatItHas) {
  EXPECT_EQ(file("probe.csv").permittivity(1.5e9), Complex(49, 18));
  EXPECT_EQ(file("padded.csv").permittivity(2e9), Material::constant(45, 1.5).permittivity(2e9));
  EXPECT_LT(std::abs(file("fabric.csv").permittivity(2e9) - Complex(1.7, 1.7 * 0.02)), 1e-15);
  EXPECT_TRUE(file("padded.csv").warnings(1e9, 3e9).empty());
  EXPECT_EQ(file("probe.csv,density=1000").density(), 1000);
}

TEST(MeasuredFile, KnowsTheUsualHeadings) {
  for (const char* text : {"frequency,e',e''\n2e9,40,12\n", "f (MHz);ε″;ε′\n2000;-12;40\n",
                           "Freq/GHz\teps_real\teps_imag\n2\t40\t12\n",
                           "Frequency in GHz  Relative Permittivity  Loss Tangent\n2 40 0.3\n",
                           "frequency Tr 1  Data(e') (e'')\n2e9 40 12\n",
                           "freq_hz,e',e\"\n2e9,40,12", "FREQ_KHZ,Dk,Df\n2e6,40,0.3\n"}) {
    EXPECT_EQ(at(text, 2e9), Complex(40, 12)) << text;
  }
  EXPECT_EQ(at("f,eps_r,sigma (mS/cm)\n2e9,40,20\n", 2e9), at("f,eps,sigma\n2e9,40,2\n", 2e9));
}

TEST(MeasuredFile, NeedsOneOfSeveralTissuesChosen) {
  EXPECT_TRUE(mentions(refusal([] { return file("tissues.csv"); }),
                       {"tissues.csv", "tissue=NAME", "'muscle' or '=1+1'"}));
  EXPECT_TRUE(mentions(refusal([] { return file("tissues.csv,tissue=bone"); }), {"'muscle'"}));
  EXPECT_TRUE(mentions(refusal([] { return file("probe.csv,tissue=bone"); }), {"no column"}));
  EXPECT_EQ(file("tissues.csv,tissue=Muscle").permittivity(3e9).real(), 52);
  EXPECT_EQ(file("tissues.csv,tissue==1+1").permittivity(3e9).real(), 5.2);
  EXPECT_EQ(at("tissue,f,e',e''\nG\u00E9l,1,2,3\nge\u0301l,3,4,5\n", 2), Complex(3, 4));
}

TEST(MeasuredFile, GivesItsRangeAndSaysHowToNameAUnit) {
  const auto refusal_at = [](const std::string& name, double frequency) {
    return refusal(
        [&] { return Material::deserialise(file(name).serialise()).permittivity(frequency); });
  };
  EXPECT_TRUE(mentions(refusal_at("probe.csv", 0.9e9), {"probe.csv", "1 GHz to 3 GHz", "900 MHz"}));
  EXPECT_TRUE(mentions(refusal_at("no_unit.csv", 2e9), {"1 Hz to 3 Hz", ",unit=GHz"}));
  EXPECT_EQ(file("no_unit.csv,unit=GHz").permittivity(2e9), Complex(45, 15));
  EXPECT_TRUE(
      mentions(refusal([] { return file("padded.csv,unit=GHz"); }), {"two different units"}));
}

TEST(MeasuredFile, WarnsOfWhatItCannotUse) {
  const auto note = [](const char* text) { return read_measured(text).notes.at(0); };
  EXPECT_TRUE(mentions(note("f,e',e''\n1,2,.1\n2,2,-.1\n3,2,.1\n"), {"changes sign", "line 3"}));
  EXPECT_TRUE(mentions(note("f,e',e'',sigma\n1e9,50,5,2\n"), {"disagree", "line 2"}));
  EXPECT_TRUE(mentions(note("f,e',e'',mu'\n1e9,50,5,2\n"), {"permeability"}));
}

TEST(MeasuredFile, NamesTheLineAndCauseOfEachRefusal) {
  const std::vector<std::pair<std::string_view, std::string_view>> cases{
      {"f,e'\n1,2\n", "line 1: of the columns"},
      {"f [rad/s],e',e''\n1,2,3\n", "line 1: of the columns"},
      {"f,e',e''\n1,2,3\n1,2,4\n", "line 3: 1 Hz is also at line 2"},
      {"f,e',e''\n1,2,3\n2,-2,4\n", "line 3: the permittivity is -2"},
      {"f,e',e''\n0,2,3\n", "line 2: the frequency is 0"},
      {"f,e',sigma\n1,2,-3\n", "line 2: the conductivity is -3"},
      {"tissue,f,e',e''\nfat,1,2,3\n,2,2,3\n", "line 3: some rows name their tissue"}};
  for (const auto& bad : cases) {
    EXPECT_TRUE(mentions(refusal([&] { return read_measured(bad.first); }), {bad.second}));
  }
  EXPECT_TRUE(mentions(refusal([] { return file("absent.csv"); }), {"absent.csv", "No such file"}));
}

TEST(NamedBody, HasSkinOutsideAndADensityThroughout) {
  for (const char* name : {"torso", "Arm", "head"}) {
    const Cylinder body = named_body(name);
    EXPECT_EQ(body.material_of(1).name(), "skin_dry");
    for (std::size_t region = 1; region <= body.interfaces().size(); ++region) {
      EXPECT_TRUE(body.material_of(region).density().has_value());
    }
  }
  EXPECT_NEAR(named_body("head").interfaces().back(), 0.9 * 0.09, 1e-15);
  EXPECT_TRUE(mentions(refusal([] { return named_body("leg"); }), {"torso, arm or head"}));
}

}  // namespace
}  // namespace creepwave
