#include "creepwave/material.hpp"

#include <cmath>
#include <fstream>
#include <numbers>
#include <set>
#include <sstream>

#include "materials/tissue_data.hpp"
#include "text/refusal.hpp"

namespace creepwave {
namespace {

double omega_eps0(double frequency) {
  return 2 * std::numbers::pi * frequency * vacuum_permittivity;
}

Material table(const std::vector<double>& frequencies, const std::vector<Complex>& values) {
  return Material::tabulated(frequencies, values);
}

TEST(Tissues, MatchPublishedValues) {
  std::ifstream file(TEST_DATA_DIR "/tissue_values.txt");
  int checked = 0;
  for (std::string line; std::getline(file, line);) {
    std::string name;
    double frequency = 0, eps = 0, sigma = 0, tolerance = 0;
    if (std::istringstream(line) >> name >> frequency >> eps >> sigma >> tolerance) {
      const Complex value = Material::tissue(name).permittivity(frequency);
      EXPECT_NEAR(value.real() / eps, 1, tolerance) << line;
      EXPECT_NEAR(value.imag() * omega_eps0(frequency) / sigma, 1, tolerance) << line;
      ++checked;
    }
  }
  EXPECT_EQ(checked, 290);
}

TEST(Tissues, MatchThePlainFormulaToRounding) {
  using Wide = std::complex<long double>;
  ASSERT_EQ(tissue_names().size(), 44U);
  for (const Tissue& tissue : tissues()) {
    for (const double frequency : {10.0, 1e5, 403e6, 2.45e9, 60e9, 300e9}) {
      const long double omega = 2 * std::numbers::pi_v<long double> * frequency;
      Wide sum(tissue.high_frequency_permittivity,
               tissue.ionic_conductivity / (omega * vacuum_permittivity));
      for (const auto [delta, tau, alpha] : tissue.relaxations) {
        sum += Wide(delta) / (1.0L + std::pow(Wide(0, -omega * tau), 1.0L - alpha));
      }
      const Wide value = Material::tissue(tissue.name).permittivity(frequency);
      EXPECT_LT(std::abs(value / sum - 1.0L), frequency > 1e8 ? 6e-16 : 4e-15) << tissue.name;
    }
  }
}

TEST(Tissues, AnswerToAliasesAndOtherSpellings) {
  for (const char* name : {"Skin (Dry)", "SkinDry", "dry skin", "skin-dry", " SKIN_DRY "}) {
    EXPECT_EQ(Material::parse(name).name(), "skin_dry");
  }
  for (const TissueAlias& alias : tissue_aliases()) {
    EXPECT_EQ(Material::parse(alias.alias).name(), alias.tissue);
  }
  EXPECT_EQ(Material::parse("muscle").density(), 1090.4);
}

TEST(Tissues, HaveTheValuesOfTheirNamesAtItis) {
  std::ifstream file(TEST_DATA_DIR "/itis_values.txt");
  int checked = 0;
  for (std::string line, name; std::getline(file, line);) {
    double eps = 0, sigma = 0;
    if (std::istringstream row(line); std::getline(row >> eps >> sigma, name)) {
      const Material material = Material::parse(name);
      const double ionic_rounding = name == " Bone Marrow (Yellow)" ? 0.0005 : 0;
      EXPECT_NEAR(material.permittivity(2.45e9).real(), eps, 1e-7) << name;
      EXPECT_NEAR(material.conductivity(2.45e9) + ionic_rounding, sigma, 1e-8) << name;
      ++checked;
    }
  }
  EXPECT_EQ(checked, 75);
  EXPECT_EQ(Material::parse("Tendon/Ligament").name(), "tendon");
  EXPECT_EQ(Material::parse("Fat (IT'IS)").name(), "fat_infiltrated");
  EXPECT_TRUE(mentions(Material::parse("Mucous Membrane").warnings(1e9, 1e9).at(0), {"IT'IS"}));
}

TEST(Tissues, HaveTheDensitiesOfTheirNamesAtItis) {
  const std::set<std::string> refused{
      "Adrenal Gland", "Blood Plasma",   "Blood Serum", "Intervertebral Disc",
      "Lymphnode",     "Salivary Gland", "Urine"};
  std::ifstream file(TEST_DATA_DIR "/itis_densities.txt");
  int checked = 0;
  for (std::string line, name; std::getline(file, line);) {
    double density = 0;
    if (std::istringstream row(line); !std::getline(row >> density >> std::ws, name)) {
      continue;
    }
    ++checked;
    if (refused.contains(name)) {
      EXPECT_THROW(Material::parse(name), InputError) << name;
    } else if (density < 2) {  // air, in which no SAR is taken
      EXPECT_EQ(Material::parse(name).density(), std::nullopt) << name;
    } else if (name == "Water") {
      EXPECT_NEAR(Material::parse("Water,temp=35").density().value_or(0), density, 0.1);
    } else {
      EXPECT_NEAR(Material::parse(name).density().value_or(0), density, 0.051) << name;
    }
  }
  EXPECT_EQ(checked, 112);
}

TEST(Tissues, HaveOneDensityUnderEveryNameOfAnOrgan) {
  for (const auto& [name, at_itis] : {std::pair("oesophagus", "Esophagus"),
                                      {"retina", "Eye (Retina)"},
                                      {"mucous_membrane_itis", "Mucous Membrane"},
                                      {"blood_vessel", "Blood Vessel Wall"},
                                      {"urethra", "Ureter/Urethra"},
                                      {"ligament", "Tendon/Ligament"}}) {
    EXPECT_EQ(Material::parse(name).density(), Material::parse(at_itis).density()) << name;
  }
  EXPECT_EQ(Material::parse("nail").density(), Material::parse("bone_cortical").density());
  EXPECT_EQ(Material::parse("tooth,density=2000").density(), 2000);
}

TEST(Tissues, AreNeverOfferedForAnotherOrgan) {
  const auto hint = [](const char* name) { return refusal([&] { return Material::parse(name); }); };
  for (const char* name :
       {"Cerebral Cortex", "Adrenal Cortex", "cortex", "hair", "pelvis", "rectum", "Parotid Gland",
        "Cardiac Muscle", "Synovial Fluid", "ileum", "wall"}) {
    EXPECT_EQ(hint(name).find("did you mean"), std::string::npos) << hint(name);
    EXPECT_TRUE(mentions(hint(name), {"unknown material"}));
  }
  EXPECT_TRUE(mentions(hint("Kidney (Pelvis)"), {"did you mean kidney?"}));
  EXPECT_TRUE(mentions(hint("Gall Bladder Wall"), {"did you mean gall_bladder?"}));
  EXPECT_TRUE(mentions(hint("Large Intestin"), {"did you mean large_intestine?"}));
  EXPECT_TRUE(mentions(hint("intestine"), {"ambiguous", "small_intestine", "large_intestine"}));
  EXPECT_TRUE(mentions(hint("Lung"), {"lung_deflated or lung_inflated", "lung_itis"}));
  EXPECT_TRUE(mentions(hint("Salivary Gland"), {"not built in", "cole="}));
}

TEST(Liquids, MatchMeasurements) {
  // Kaatze's fit at 25 C alone, which his formulas for all temperatures smooth.
  for (const double frequency : {1e9, 10e9, 50e9}) {
    const Complex measured = 5.2 + 73.16 / Complex(1, -2 * std::numbers::pi * frequency * 8.27e-12);
    EXPECT_LT(std::abs(Material::parse("water").permittivity(frequency) / measured - 1.0), 0.007);
  }
  // Kaatze's and Stogryn's models are fits to different data, and meet where there is no salt.
  for (const std::string temp : {"1", "20", "37"}) {
    const Complex ratio = Material::parse("saline,percent=0,temp=" + temp).permittivity(5e9) /
                          Material::parse("water,temp=" + temp).permittivity(5e9);
    EXPECT_LT(std::abs(ratio - 1.0), 0.01) << temp;
  }
  // The fit of Peyman, Gabriel and Grant, Bioelectromagnetics 28 (2007) 264-274, at 0.154 mol/l.
  for (const double t : {10.0, 25.0, 35.0}) {
    const double ionic = (0.174 * t - 1.582 * 0.154 + 5.923) * 0.154;
    const Material saline = Material::parse("saline,percent=0.9%,temp=" + std::to_string(t) + "°C");
    EXPECT_NEAR(saline.conductivity(1e6) / ionic, 1, 0.04) << t;
  }
  EXPECT_NEAR(Material::parse("water,temp=20").density().value_or(0), 998.2, 0.1);
  EXPECT_EQ(Material::parse("Saline").name(), "saline,temp=25,percent=0.9");
  EXPECT_TRUE(mentions(Material::parse("water").warnings(1, 60e9).at(0), {"above 57 GHz"}));
}

TEST(Metals, HaveTheirSkinDepths) {
  // Pozar's example 1.2, at 10 GHz.
  for (const auto& [name, depth] : {std::pair("Aluminum", 8.14e-7),
                                    {"copper", 6.60e-7},
                                    {"gold", 7.86e-7},
                                    {"silver", 6.40e-7}}) {
    EXPECT_NEAR(Material::parse(name).penetration_depth(1e10), depth, 1e-9) << name;
  }
}

TEST(MaterialText, SumsAnyNumberOfTerms) {
  const Material material =
      Material::parse("cole=6500/0.35us/0.15,eps=4,debye=48/7.5ps,sigma=0.25,debye=2/1ns");
  const Complex turn(0, -2 * std::numbers::pi * 3e9);
  const Complex sum = Complex(4, 0.25 / omega_eps0(3e9)) + 48.0 / (1.0 + turn * 7.5e-12) +
                      2.0 / (1.0 + turn * 1e-9) + 6500.0 / (1.0 + std::pow(turn * 0.35e-6, 0.85));
  EXPECT_LT(std::abs(material.permittivity(3e9) / sum - 1.0), 1e-14);
  EXPECT_TRUE(material.warnings(1, 1e12).empty());
}

TEST(Tissues, WarnOutsideTheFit) {
  const Material skin = Material::tissue("skin_dry");
  EXPECT_TRUE(skin.warnings(10, 100e9).empty());
  EXPECT_TRUE(mentions(skin.warnings(1e9, 101e9).at(0), {"extrapolated above 100 GHz"}));
  EXPECT_TRUE(Material::constant(4).warnings(1, 1e12).empty());
}

TEST(MaterialText, TakesEveryForm) {
  const auto eps = [](const char* text) { return Material::parse(text).permittivity(3e9); };
  EXPECT_EQ(eps("air"), 1.0);
  EXPECT_EQ(eps("eps=40,sigma=2,mu=1"), Complex(40, 2 / omega_eps0(3e9)));
  EXPECT_EQ(eps(" Sigma = 2 S/m, EPS = 4e+1"), eps("eps=40,sigma=2"));
  EXPECT_EQ(eps("eps=4.4,tand=0.02"), Complex(4.4, 4.4 * 0.02));
  for (const char* text : {"eps=40-12j", "eps=40+12i", "eps=40 - j12", "eps=(40-1.2e+1j)"}) {
    EXPECT_EQ(eps(text), Complex(40, 12));
  }
  EXPECT_LT(std::abs(std::sqrt(eps("n=6.4-0.94i")) - Complex(6.4, 0.94)), 1e-14);
  EXPECT_EQ(Material::parse("eps=2,mu=3-1j").permeability(1e9), Complex(3, 1));
  EXPECT_TRUE(Material::parse("PEC").is_perfect_conductor());
  EXPECT_EQ(Material::parse("eps=2").density(), std::nullopt);
  EXPECT_EQ(Material::parse("eps=2,density=900").density(), 900);
  EXPECT_EQ(Material::parse("muscle,density=1050kg/m^3").density(), 1050);
}

TEST(MaterialText, MarksAnyMaterialAsACover) {
  const char* const file = TEST_DATA_DIR "/files/fabric.csv";
  for (const std::string text : {"eps=1.6,tand=0.04", "eps=4,debye=48/7.5ps", "muscle,density=900",
                                 "air", "pec", "copper", "water,temp=30", "saline", file}) {
    const Material plain = Material::parse(text);
    const Material cover = Material::parse(text + ",cover=true");
    EXPECT_FALSE(plain.is_cover()) << text;
    EXPECT_TRUE(cover.is_cover()) << text;
    EXPECT_EQ(cover.permittivity(2.45e9), plain.permittivity(2.45e9)) << text;
    EXPECT_EQ(cover.density(), plain.density()) << text;
    EXPECT_EQ(cover.serialise(), plain.as_cover().serialise()) << text;
    EXPECT_EQ(Material::parse(text + ",cover=false").serialise(), plain.serialise()) << text;
  }
  EXPECT_TRUE(Material::parse("Cover = True, eps=2").with_density(900).is_cover());
}

TEST(MaterialText, NamesTheCauseOfEachRefusal) {
  const std::vector<std::pair<std::string_view, std::string_view>> cases{
      {"", "empty"},
      {"fat", "breast_fat, fat_infiltrated or fat_not_infiltrated"},
      {"skin", "ambiguous; choose skin_dry or skin_wet"},
      {"mucsle", "did you mean muscle?"},
      {"eps=0", "positive real part"},
      {"eps=2,mu=-1", "permeability is -1"},
      {"eps=nan", "finite number"},
      {"eps=1e999", "finite number"},
      {"eps=40,sigma=-2", "conductivity is -2"},
      {"eps=40,sigma=2mS/m", "in S/m"},
      {"eps=40,sigma=2,tand=0.1", "sigma and tand"},
      {"eps=40-1j,tand=0.1", "complex eps and tand"},
      {"eps=4,tand=-0.1", "not be negative"},
      {"eps=4,4", "decimal comma"},
      {"eps=4,eps=5", "twice"},
      {"eps=4,sgima=5", "'sgima' is not a setting"},
      {"sigma=2", "permittivity is missing"},
      {"n=1+2i", "real part"},
      {"n=2,eps=4", "n and eps"},
      {"muscle,sigma=2", "takes density"},
      {"debye=48/7.5ps", "need eps"},
      {"eps=4,debye=48/7.5", "no unit"},
      {"eps=4,debye=48/7.5ps/0.1", "cole=48"},
      {"eps=4,cole=48/7.5ps/1", "alpha is 1"},
      {"eps=4,debye=-48/7.5ps", "passive"},
      {"muscle,debye=48/7.5ps", "takes no debye"},
      {"water,temp=298", "from -4.1 to 60"},
      {"water,temp=77F", "in C"},
      {"saline,percent=35", "from 0 to 15"},
      {"water,percent=1", "not a setting of water"},
      {"steel", "magnetic"},
      {"coper", "did you mean copper?"},
      {"eps=2,density=0", "density is 0"},
      {"eps=2,cover=yes", "cover is 'yes'; it must be true"},
      {"muscle,cover=", "cover is ''; it must be true"},
      {"cover=true", "permittivity is missing"},
  };
  for (const auto& bad : cases) {
    EXPECT_TRUE(mentions(refusal([&] { return Material::parse(bad.first); }), {bad.second}));
  }
  EXPECT_THROW(Material::constant(Complex(2, NAN)), InputError);
  EXPECT_THROW(static_cast<void>(Material::air().permittivity(0)), InputError);
}

TEST(MaterialTable, InterpolatesRowsInAnyOrderAndEitherSign) {
  const Material material = table({3e9, 1e9}, {{40, -10}, {50, -20}});
  EXPECT_EQ(material.permittivity(1e9), Complex(50, 20));
  EXPECT_EQ(material.permittivity(2e9), Complex(45, 15));
  EXPECT_EQ(material.permittivity(3e9), Complex(40, 10));
  EXPECT_TRUE(material.warnings(1e9, 3e9).empty());
  EXPECT_TRUE(
      mentions(refusal([&] { return material.warnings(1e9, 4e9); }), {"1 GHz to 3 GHz", "4 GHz"}));
}

TEST(MaterialTable, TakesTheWrongSignAsNoise) {
  const Material material = table({1e9, 2e9, 3e9}, {{2, 0.1}, {2, -0.3}, {2, 0.1}});
  EXPECT_EQ(material.permittivity(2e9), 2.0);
  EXPECT_TRUE(mentions(material.warnings(1e9, 1e9).at(0), {"1 of 3 rows", "index 1"}));
  // A probe's noise about zero can be negative in most rows; real loss is so nearly throughout.
  EXPECT_EQ(table({1, 2, 3}, {{2, 0.2}, {2, -0.1}, {2, -0.2}}).permittivity(1), Complex(2, 0.2));
  EXPECT_EQ(table({1, 2, 3}, {{9, 0.1}, {9, -2}, {9, -4}}).permittivity(3), Complex(9, 4));
}

TEST(MaterialTable, RefusesBrokenArrays) {
  EXPECT_THROW(table({}, {}), InputError);
  EXPECT_THROW(table({1e9}, {2, 3}), InputError);
  EXPECT_THROW(table({1e9, 1e9}, {2, 3}), InputError);
  EXPECT_THROW(table({1e9, NAN}, {2, 3}), InputError);
  EXPECT_THROW(table({1e9, 2e9}, {2, -3}), InputError);
}

TEST(MaterialState, ComesBackExactly) {
  for (const Material& material :
       {Material::parse("pec"), Material::parse("saline"), Material::parse("copper"),
        Material::parse("eps=4,debye=48/7.5ps"), Material::parse("liver"),
        Material::parse("eps=4,sigma=.1,mu=2-1j"), Material::parse("liver,cover=true"),
        table({1e9, 3e9}, {2, 3}).as_cover(),
        table({1e9, 2e9, 3e9}, {{2, 0.1}, {2.1, -0.3}, {2.7, 0.1}}).with_density(900)}) {
    const std::string state = material.serialise();
    const Material copy = Material::deserialise(state);
    EXPECT_EQ(copy.serialise(), state);
    EXPECT_EQ(copy.name(), material.name());
    EXPECT_EQ(copy.permittivity(2.45e9), material.permittivity(2.45e9));
    EXPECT_EQ(copy.permeability(2.45e9), material.permeability(2.45e9));
    EXPECT_EQ(copy.is_perfect_conductor(), material.is_perfect_conductor());
    EXPECT_EQ(copy.density(), material.density());
    EXPECT_EQ(copy.is_cover(), material.is_cover());
    EXPECT_EQ(copy.warnings(1e9, 3e9), material.warnings(1e9, 3e9));
    EXPECT_THROW(Material::deserialise(state.substr(0, state.size() - 1)), InputError);
  }
  EXPECT_TRUE(Material::deserialise(Material::parse("eps=4,debye=48/7.5ps").serialise())
                  .warnings(1, 1e12)
                  .empty());
  const std::string first = "20:creepwave material 11:a1:01:41:01:11:11:01:01:01:11:95:1e-113:0.1";
  const Material released = Material::deserialise(first);
  EXPECT_EQ(released.serialise(), first);
  EXPECT_FALSE(released.is_cover());
  EXPECT_TRUE(mentions(released.warnings(1e9, 1e12).at(0), {"tissue model", "above 100 GHz"}));
}

TEST(DerivedFigures, AreThePublishedOnes) {
  // The IFAC-CNR calculator's, for muscle at 100 GHz.
  const Material muscle = Material::tissue("muscle");
  EXPECT_NEAR(muscle.conductivity(1e11), 62.499, 1e-2);
  EXPECT_NEAR(muscle.loss_tangent(1e11), 1.3017, 2e-4);
  EXPECT_NEAR(muscle.penetration_depth(1e11), 2.8678e-4, 5e-8);
  EXPECT_EQ(Material::air().penetration_depth(1e9), HUGE_VAL);
  EXPECT_THROW(static_cast<void>(Material::perfect_conductor().conductivity(1e9)), InputError);
  EXPECT_EQ(tissue_aliases("Colon"), (std::vector<std::string>{"large_intestine", "vagina"}));
  EXPECT_EQ(tissue_aliases("Aorta").at(0), "blood_vessel");
  EXPECT_EQ(Material::file_named("gel.csv,density=900"), "gel.csv");
  EXPECT_EQ(Material::file_named("muscle,density=900"), "");
}

}  // namespace
}  // namespace creepwave
