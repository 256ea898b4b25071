#include <array>
#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include "creepwave/compare.hpp"
#include "text/refusal.hpp"

namespace creepwave {
namespace {

FieldData one_point(const std::string& headings, const std::string& cells,
                    std::optional<Polarisation> polarisation = Polarisation::ez) {
  return FieldFile::parse("x_m;y_m;" + headings + "\n1;0;" + cells + "\n")
      .select(3e9, polarisation);
}

TEST(FieldFile, ReadsAComplexValueHoweverItIsWritten) {
  const std::vector<std::pair<std::string, std::string>> forms{
      {"Ez", "3-4i"},
      {"E_z (V/m)", "(3.0e+0-4j)"},
      {"Ez", "3,0 − 4,0i"},
      {"Ez", "3+-4j"},
      {"Ez_im;Ez_re", "-4;3"},
      {"re;im;db", "3;-4;-inf"},
      {"Re(Ez) [mV/m];Im(Ez) [mV/m]", "3000;-4000"},
      {"Ez.real;Ez.imag;|E|", "3;-4;9"},
      {"Electric field, z component (V/m)", "3-4i"},
      {"|Ez|;Phase (deg)", "5;-53.13010235415598"},
      {"Ez (dBV/m);arg(Ez) (rad)", "13.979400086720377;-0.9272952180016122"},
      {"Ez_mag;Ez_rad", "5;-0.9272952180016122"},
      {"Magnitude;Angle", "5;-53.13010235415598"},
      {"Ez_rms;Ez_phase", "3.5355339059327378;-53.13010235415598"},
      {"emw.Ez (V/m) @ freq=2 GHz;emw.Ez (V/m) @ freq=3 GHz", "1+1i;3+4i"},
      {"real(comp1.emw.Ez) (V/m);imag(comp1.emw.Ez) (V/m)", "3;4"},
      {"EzRe\u00A0[V/m];EzIm\u00A0[V/m]", "3;4"},
      {"EzRe [V/m];EzIm [V/m]", "3;4"}};
  for (const auto& [headings, cells] : forms) {
    const FieldData data = one_point(headings, cells);
    EXPECT_EQ(data.components, std::vector{Component::ez}) << headings;
    EXPECT_FALSE(data.magnitudes) << headings;
    EXPECT_LT(std::abs(data.values.at(0) - Complex(3, -4)), 1e-13) << headings;
  }
}

TEST(FieldFile, TakesUnitsFromARowBelowTheHeader) {
  const auto value = [](const std::string& headings, const std::string& units,
                        const std::string& cells) {
    return FieldFile::parse("x,y," + headings + "\nm,m," + units + "\n1,0," + cells + "\n")
        .select(3e9)
        .values.at(0);
  };
  EXPECT_EQ(value("Ez_re,Ez_im (kV/m)", "kV/m,kV/m", "3,-4"), Complex(3000, -4000));
  EXPECT_EQ(value("|Ez|", "dB", "40"), Complex(100));
  EXPECT_LT(std::abs(value("|Ez|,Phase", "-,rad", "1,2") - std::polar(1.0, 2.0)), 1e-15);
  EXPECT_TRUE(mentions(refusal([&] { return value("f,Ez", "MHz,V/m", "3,1i\n1,0,4,2i"); }),
                       {"not 3 GHz", "4 MHz"}));
  EXPECT_TRUE(mentions(refusal([&] { return value("Ez", "V/ft", "1i"); }), {"line 2", "'V/ft'"}));
}

TEST(FieldFile, GivesBareFrequenciesOneUnit) {
  const auto row_at = [](const std::string& first, const std::string& second, double frequency) {
    return FieldFile::parse("x_m,y_m,freq,|Ez|\n1,0," + first + ",1\n1,0," + second + ",2\n")
        .select(frequency)
        .values;
  };
  const std::vector<Complex> second{2};
  EXPECT_EQ(row_at("1e6", "1e9", 1e9), second);
  EXPECT_EQ(row_at("0.9", "2.45", 2.45e9), second);
  EXPECT_TRUE(mentions(refusal([&] { return row_at("1e7", "1e9", 1e10); }), {"not 10 GHz"}));
  EXPECT_TRUE(mentions(refusal([&] { return row_at("1", "1000", 1e9); }), {"freq=1 or freq=1000"}));
}

TEST(FieldFile, CountsNoComponentTwice) {
  using enum Component;
  EXPECT_EQ(one_point("Erho;Ephi;Ex;Hz;E", "1i;2;3;4;5", Polarisation::hz).components,
            (std::vector{erho, ephi, hz}));
  EXPECT_EQ(one_point("re;im", "1;2", Polarisation::hz).components, std::vector{hz});
  EXPECT_EQ(one_point("emw.normE (V/m);abs(Hphi)", "1;2").components, (std::vector{e, hphi}));
  EXPECT_EQ(one_point("db", "20", std::nullopt).components, std::vector{e});
  const FieldData guessed = one_point("Ez", "5");
  EXPECT_TRUE(guessed.magnitudes);
  EXPECT_TRUE(mentions(guessed.warnings.at(0), {"taken as a magnitude"}));
}

TEST(FieldFile, ReadsTheExpressionsOfHfss) {
  const auto read = [](const std::string& kind, const std::string& cells) {
    return FieldFile::parse("X, Y, Z, " + kind + "\n1 0 2  " + cells + "\n").select(3e9);
  };
  const FieldData scalar = read("Complex Scalar data \"ScalarY(<Hx,Hy,Hz>)\"", "3 4");
  EXPECT_EQ(scalar.components, std::vector{Component::hy});
  EXPECT_EQ(scalar.values.at(0), Complex(3, -4));
  EXPECT_EQ(scalar.points.at(0).z, 2);
  EXPECT_TRUE(read("Scalar data \"ComplexMag_E\"", "3").warnings.empty());
  EXPECT_TRUE(mentions(read("Scalar data \"Mag_E\"", "3").warnings.at(0), {"ComplexMag_E"}));
  EXPECT_TRUE(mentions(refusal([&] { return read("Vector data \"Real(<Ex,Ey,Ez>)\"", "1 2 3"); }),
                       {"snapshot"}));
}

TEST(FieldFile, RefusesWhatIsNotTheTotalField) {
  const std::vector<std::array<std::string, 3>> cases{
      {"emw.relEz (V/m)", "1+2i", "'emw.relEz (V/m)'"},
      {"Ez (A/m)", "1+2i", "no column"},
      {"Ez (MV/m)", "1+2i", "no column"},
      {"Sweep frequency (Hz);Ez", "3e9;1i", "looks like the frequency"},
      {"Ez", "-3", "snapshot"},
      {"Ez_re", "3", "snapshot"},
      {"|Ez|", "-3", "negative"},
      {"Ez", "3-4", "line 2"},
      {"Ez_re;Ez_im", "3;(4)", "'(4)'"},
      {"Ez_re;Ez_im", "1+2i;3", "complex"},
      {"Ez;E_z", "1i;2i", "the same thing"},
      {"Ez @ freq=1;Ez @ freq=2", "1i;2i", "not 3 GHz"},
      {"pol;re;im", "Hz;1;2", "polarisation"}};
  for (const auto& bad : cases) {
    EXPECT_TRUE(mentions(refusal([&] { return one_point(bad[0], bad[1]); }), {bad[2]})) << bad[0];
  }
}

/// Ez of sizes 1, 2 and 2 with unrelated phases, and the data that `change` makes of it.
template <typename Change>
Comparison compare_changed(Change change, bool fit = false) {
  FieldData data{{{1, 0, 0}, {1, 1, 0}, {1, 2, 0}}, {Component::ez}, {}};
  std::vector<FieldValue> exact;
  for (const Complex value : {Complex(0.6, 0.8), Complex(2), Complex(0, -2)}) {
    exact.push_back({.axial = value, .radial = 0, .azimuthal = 0});
    data.values.push_back(change(value));
  }
  return compare(data, Polarisation::ez, exact, fit);
}

TEST(Compare, MeasuresEachError) {
  const Comparison result =
      compare_changed([](Complex v) { return v.real() == 0.6 ? 1.3 * v : v; });
  EXPECT_EQ(result.points, 3U);
  EXPECT_NEAR(result.rms_error, 0.1, 1e-15);
  EXPECT_NEAR(result.max_error, 0.15, 1e-15);
  EXPECT_NEAR(result.max_local_error, 0.3, 1e-15);
  EXPECT_EQ(result.median_local_error, 0);
  EXPECT_TRUE(result.warnings.empty());

  const Comparison holed = compare_changed([](Complex v) { return v == 2.0 ? NAN : v; });
  EXPECT_EQ(holed.points, 2U);
  EXPECT_TRUE(std::isnan(holed.each.at(1).error));
  EXPECT_TRUE(mentions(holed.warnings.at(0), {"1 of 3 points"}));
}

TEST(Compare, FitsAFactorAndNamesTheUsualSlips) {
  const Complex factor(3, -2);
  const Comparison fitted = compare_changed([&](Complex v) { return factor * v; }, true);
  EXPECT_LT(std::abs(fitted.factor - factor), 1e-14);
  EXPECT_LT(fitted.rms_error, 1e-14);
  EXPECT_TRUE(fitted.warnings.empty());
  const auto hints = [](auto change, bool fit = false) {
    std::string all;
    for (const std::string& hint : compare_changed(change, fit).warnings) {
      all += hint;
    }
    return all;
  };
  static constexpr double root = std::numbers::sqrt2;
  EXPECT_EQ(hints([](Complex v) { return v; }), "");
  EXPECT_TRUE(mentions(hints([&](Complex v) { return factor * v; }), {"a fit of one factor"}));
  EXPECT_TRUE(
      mentions(hints([&](Complex v) { return factor * std::conj(v); }, true), {"conjugate"}));
  EXPECT_TRUE(
      mentions(hints([](Complex v) { return 1.02 * root * v; }), {"sqrt(2) times too large"}));
  EXPECT_TRUE(
      mentions(hints([](Complex v) { return std::conj(v) / root; }), {"conjugate", "too small"}));
}

}  // namespace
}  // namespace creepwave
