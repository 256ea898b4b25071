#include "materials/measured.hpp"

#include <numbers>

#include "creepwave/body.hpp"
#include "text/refusal.hpp"

namespace creepwave {
namespace {

Material file(const std::string& name) { return Material::parse(TEST_DATA_DIR "/files/" + name); }

Complex at(const std::string& text, double frequency, const MaterialFileOptions& options = {}) {
  return read_material_file(text, options).table.value()(frequency);
}

TEST(MeasuredFile, InterpolatesTheLossInTheFormThatItHas) {
  EXPECT_EQ(file("probe.csv").permittivity(1.5e9), Complex(49, 18));
  EXPECT_EQ(file("padded.csv").permittivity(2e9), Material::constant(45, 1.5).permittivity(2e9));
  EXPECT_LT(std::abs(file("fabric.csv").permittivity(2e9) - Complex(1.7, 1.7 * 0.02)), 1e-15);
  EXPECT_TRUE(file("padded.csv").warnings(1e9, 3e9).empty());
  EXPECT_EQ(file("probe.csv,density=1000").density(), 1000);
}

TEST(MeasuredFile, KnowsTheUsualHeadings) {
  for (const char* text :
       {"frequency,e',e''\n2e9,40,12\n", "f (MHz);ε″;ε′\n2000;-12;40\n",
        "Freq/GHz\teps_real\teps_imag\n2\t40\t12\n",
        "Frequency in GHz  Relative Permittivity  Loss Tangent\n2 40 0.3\n",
        "frequency Tr 1  Data(e') (e'')\n2e9 40 12\n", "freq_hz,e',e\"\n2e9,40,12",
        "FREQ_KHZ,Dk,Df\n2e6,40,0.3\n", "Freq_Hz,Perm_Real,Perm_Imag\n2e9,40,12\n",
        "f_GHz,eps_r,eps_i\n2,40,12\n", "f_GHz,eps_r,eps_r_err,eps_i\n2,40,1,12\n",
        "f permittivity e''\n2e9 40 12\n", "f eps real eps imag\n2e9 40 12\n",
        "Frequency f (GHz),Relative permittivity (ε'),Loss factor (ε'')\n2,40,12\n",
        "Freq [GHz]\tDielectric Constant\tDielectric Loss Tangent\n2\t40\t0.3\n",
        "My ID  f (GHz)  Real part of permittivity  Imaginary part of permittivity\ngel 2 40 12\n",
        "f Tr 1  S11(LogM) Tr 2  Data(e') Tr 3  Data(e'')\n2e9 -3 40 12\n",
        "n,f,wavelength (m),e',e'',k\n1,2e9,5,40,12,7\n"}) {
    EXPECT_EQ(at(text, 2e9), Complex(40, 12)) << text;
  }
  EXPECT_EQ(at("f,eps_r,sigma (mS/cm)\n2e9,40,20\n", 2e9), at("f,eps,sigma\n2e9,40,2\n", 2e9));
}

TEST(MeasuredFile, TellsMegaFromMilli) {
  const Complex metal = at("f,eps,sigma\n2e9,1,118000\n", 2e9);
  for (const char* text :
       {"f,eps,sigma (MS/m)\n2e9,1,0.118\n", "f,eps,sigma\nHz,-,MS·m⁻¹\n2e9,1,0.118\n",
        "f,eps,sigma\n2e9,1,0.118 MS/m\n", "f,eps,sigma (mS/m)\n2e9,1,118e6\n"}) {
    EXPECT_EQ(at(text, 2e9), metal) << text;
  }
  EXPECT_TRUE(mentions(refusal([] { return at("F,EPS,SIGMA (MS/M)\n2,1,1\n", 2); }), {"MS/M"}));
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
  const Material relabelled = file("padded.csv,unit=kHz");
  EXPECT_EQ(relabelled.permittivity(2e12).real(), 45);
  EXPECT_TRUE(mentions(relabelled.warnings(2e12, 2e12).at(1), {"in Hz", "unit=kHz"}));
  EXPECT_TRUE(mentions(refusal_at("padded.csv", 2e12), {"wrong unit", ",unit="}));
}

TEST(MeasuredFile, ReadsTracesIndicesAndFilesWithNoHeader) {
  EXPECT_EQ(file("headless.dat,columns=f_GHz+eps_r+eps_imag").permittivity(2e9), Complex(45, 15));
  EXPECT_TRUE(mentions(refusal([] { return file("headless.dat"); }), {"columns=f_GHz+eps_r"}));
  EXPECT_NEAR(file("traces.csv").loss_tangent(2e9), 0.3, 1e-15);
  const Complex square = Complex(6.5, 1.25) * Complex(6.5, 1.25);
  const double frequency = speed_of_light / 0.1;
  EXPECT_EQ(file("index.csv").permittivity(frequency), square);
  EXPECT_EQ(at("f,n,κ\n1e9,6.5,-1.25\n", 1e9), square);
  EXPECT_EQ(at("wl,n\n1e5,6.5\n2e5,7\n\nwl,k\n1e5,1.25\n2e5,2\n", frequency, {.unit = "um"}),
            square);
  EXPECT_TRUE(mentions(refusal([] { return at("wl_m,n\n1,6\n2,7\nwl_m,k\n1,1\n3,2\n", 1); }),
                       {"line 6", "same wavelengths"}));
  EXPECT_TRUE(mentions(refusal([] { return at("wl,n,k\n1,6,1\n", 1); }), {"no unit", "unit="}));
  EXPECT_TRUE(
      mentions(refusal([] { return at("wl_um,n,k\n1,0.2,6\n", 1); }), {"line 2", "larger"}));
}

TEST(MeasuredFile, SaysWhatSParametersAre) {
  EXPECT_TRUE(mentions(refusal([] { return file("probe.s1p"); }), {"Touchstone", "e' and e''"}));
  for (const char* text : {"[Version] 2.0\n", "#MHZ S DB R 50.0 ! x\n1 2 3\n", "# s ma\n1 2 3\n",
                           "Freq(Hz),S11(REAL),S11(IMAG)\n1,2,3\n"}) {
    EXPECT_TRUE(mentions(refusal([&] { return at(text, 1); }), {"S-parameters"})) << text;
  }
}

TEST(TermTable, GivesEachTissueItsTerms) {
  for (const char* name : {"muscle", "skin_dry"}) {
    const Material material = file(std::string("terms.csv,tissue=") + name);
    for (const double frequency : {1e3, 2.45e9}) {
      EXPECT_EQ(material.permittivity(frequency), Material::tissue(name).permittivity(frequency));
    }
  }
  EXPECT_TRUE(mentions(refusal([] { return file("terms.csv"); }), {"'Muscle' or 'Skin (Dry)'"}));
  const auto step_at_corner = [](const char* text, const MaterialFileOptions& options = {}) {
    return read_material_file(text, options).relaxations(1e11 / (2 * std::numbers::pi));
  };
  for (const Complex value :
       {step_at_corner("ε∞,εs,τ (ps)\n5,75,10\n"), step_at_corner("eps_inf,Δε,tau\n5,70,1e-11\n"),
        step_at_corner("ef,del1,tau1\n5,70,10\n", {.unit = "ps"}),
        step_at_corner(",ef,del1,tau1_ps\na,5,1,1\nb,5,70,10\n", {.tissue = "b"}),
        step_at_corner("5 70 10\n", {.columns = "eps_inf+delta+tau_ps"})}) {
    EXPECT_LT(std::abs(value - Complex(35, 35)), 1e-13);
  }
}

TEST(TermTable, NeverDropsPartOfAModel) {
  const std::vector<std::pair<std::string_view, std::string_view>> cases{
      {"ef,del1,tau1\n4,50,7.2\n", "has no unit"},
      {"ef,del1,tau1_ps,del2\n4,50,7,9\n", "delta2 and tau2"},
      {"ef,del1,tau1_ps,beta\n4,50,7,0.9\n", "'beta'"},
      {"ef,del1,tau1_ps,sigma (S/ft)\n4,50,7,1\n", "'sigma (S/ft)'"},
      {"ef,del1,tau1_ps,1-alpha\n4,50,7,0.9\n", "'1-alpha'"},
      {"ef,del1,tau1,sigma\n,,ps,dS/m\n4,50,7,7\n", "line 2: 'dS/m'"},
      {"ef,del1,tau1_ps,alpha\n4,50,7,1\n", "line 2: term 1: alpha is 1"},
      {"ef,del1,tau1_ps,del2,tau2_ns\n4,50,7,9,\n", "empty"},
      {"ef,del1,tau1_ps\n4,50,7\n4,9,100\n", "line 3"},
      {"ef,del1,tau1_ps,density\n4,50,7,1.05\n", "kg/m^3"}};
  for (const auto& bad : cases) {
    EXPECT_TRUE(mentions(refusal([&] { return read_material_file(bad.first); }), {bad.second}));
  }
  const MaterialModel model = read_material_file(
      "ef,del1,tau1,Elec. Cond. (S/m),a,density\n,,ps,S/m,,kg/m³\n4,48,7.5,0.7,0.1,1040\n");
  EXPECT_EQ(model.conductivity, 0.7);
  EXPECT_EQ(model.density, 1040);
  ASSERT_EQ(model.notes.size(), 1U);
  EXPECT_TRUE(mentions(model.notes[0], {"'a' is not read"}));
  EXPECT_TRUE(mentions(read_material_file("kappa,ef,del1,tau_ps\n0.25,4,48,7.5\n").notes.at(0),
                       {"'kappa' is not read"}));
}

TEST(MeasuredFile, WarnsOfWhatItCannotUse) {
  const auto note = [](const char* text) { return read_measured(text).notes.at(0); };
  EXPECT_TRUE(mentions(note("f,e',e''\n1,2,.1\n2,2,-.1\n3,2,.1\n"), {"changes sign", "line 3"}));
  EXPECT_TRUE(mentions(note("f,e',e'',sigma\n1e9,50,5,2\n"), {"disagree", "line 2"}));
  for (const char* text :
       {"f,e',e'',mu'\n1e9,50,5,2\n", "f,e',e'',mu_re,mu_im\n1e9,50,5,2,1\n",
        "f,e',e'',Re(μ),Im(μ)\n1e9,50,5,2,1\n", "f,e',e'',Permeability real\n1e9,50,5,2\n"}) {
    EXPECT_TRUE(mentions(note(text), {"permeability"})) << text;
  }
  EXPECT_TRUE(mentions(note("f,eps_r1,eps_r2\n1e9,50,5\n"), {"'eps_r2' is taken as e''"}));
  EXPECT_TRUE(read_measured("f,eps1,eps2\n1e9,50,5\n").notes.empty());
}

TEST(MeasuredFile, NamesTheLineAndCauseOfEachRefusal) {
  const std::vector<std::pair<std::string_view, std::string_view>> cases{
      {"f,e'\n1,2\n", "line 1: of the columns"},
      {"f [rad/s],e',e''\n1,2,3\n", "line 1: of the columns"},
      {"f,e',e''\n1,2,3\n1,2,4\n", "line 3: 1 Hz is also at line 2"},
      {"f,e',e''\n1,2,3\n2,-2,4\n", "line 3: the permittivity is -2"},
      {"f,eps_r1,sigma1,eps_r2,sigma2\n2,53,1.5,5.3,0.09\n", "a second sample"},
      {"f,Permittivity 1,Permittivity 2,sigma\n2,53,52,1.5\n", "a second sample"},
      {"Test frequency [Hz],sigma,eps,Wavelength [m]\n1e9,1,55,0.04\n", "like the frequency"},
      {"f,e',sigma\nGHz,-,dS/m\n2,53,15\n", "line 2: 'dS/m'"},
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
