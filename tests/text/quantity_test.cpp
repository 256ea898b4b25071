#include "text/quantity.hpp"

#include <cmath>
#include <numbers>
#include <vector>

#include "creepwave/quantity.hpp"
#include "text/refusal.hpp"
#include "text/sequence.hpp"

namespace creepwave::text {
namespace {

using Refusals = std::vector<std::pair<std::string_view, std::string_view>>;

double radians(std::string_view text) { return to_radians(parse_quantity(text, Dimension::angle)); }

std::vector<double> values(std::string_view text, Dimension dimension) {
  const Sequence sequence(text, dimension);
  std::vector<double> result(sequence.size());
  for (std::size_t i = 0; i < result.size(); ++i) {
    result[i] = sequence[i].value;
  }
  return result;
}

TEST(Quantity, IsTheSameDoubleInEveryUnit) {
  for (const char* text : {"2.45GHz", " 2.45 ghz ", "2450MHz", "2.45e9Hz", "+.00245THz"}) {
    EXPECT_EQ(parse_quantity(text, Dimension::frequency).value, 2.45e9) << text;
  }
  for (const char* text : {"0.163m", "16.3cm", "163 MM", "1.63e5µm", "163\u00A0mm"}) {
    EXPECT_EQ(parse_quantity(text, Dimension::length).value, 0.163) << text;
  }
  EXPECT_EQ(parse_quantity("0", Dimension::length).value, 0);
}

TEST(Quantity, TakesInchesAndMilsExactly) {
  for (const char* text : {"7in", "7 inches", "7000mil", "+.7e1IN", "7e3 mils"}) {
    EXPECT_EQ(parse_length(text), 0.1778) << text;
  }
  EXPECT_EQ(parse_length("-0.062in"), parse_length("-1.5748mm"));
}

TEST(Quantity, TakesAFrequencyAsAnInstrumentDoes) {
  EXPECT_EQ(parse_frequency("2.4G"), 2.4e9);
  EXPECT_EQ(parse_frequency("868 M"), 868e6);
  EXPECT_EQ(parse_frequency("125k"), 125e3);
  EXPECT_THROW(parse_frequency("868m"), InputError);
  EXPECT_THROW(parse_length("2.4G"), InputError);
  EXPECT_EQ(parse_length("2M"), 2);
}

TEST(Quantity, GivesTheLibraryAnglesInRadians) {
  EXPECT_EQ(parse_angle("180deg"), std::numbers::pi);
  EXPECT_EQ(parse_angle("-360"), -2 * std::numbers::pi);
  EXPECT_EQ(parse_angle("7rad"), 7);
}

TEST(Quantity, ReducesAnglesBeforeRounding) {
  EXPECT_EQ(radians("360000000000045"), radians("45deg"));
  EXPECT_EQ(radians("-315°"), std::numbers::pi / 4);
  EXPECT_EQ(radians("-180"), radians("540"));
  EXPECT_EQ(radians("0.8rad"), 0.8);
  EXPECT_NEAR(std::sin(radians("1e22rad")), -0.8522008497671888, 1e-15);
}

TEST(Quantity, NamesEachMistake) {
  for (const auto& bad : Refusals{{"16", "no unit"},
                                  {"0,16m", "write '0.16m'"},
                                  {"16GHz", "km, m, cm"},
                                  {"16c m", "one number"},
                                  {"16cm,17cm", "one number"},
                                  {"nan", "not a finite number"},
                                  {"infm", "not a finite number"},
                                  {"0x10m", "one number"},
                                  {"1e999m", "too large"},
                                  {"1e99999999999cm", "too large"},
                                  {"\xFF\n1", "'\\xff\\x0a1'"}}) {
    EXPECT_TRUE(mentions(refusal([&] { return parse_quantity(bad.first, Dimension::length); }),
                         {bad.second}));
  }
}

TEST(Sequence, JoinsListsAndRanges) {
  EXPECT_EQ(values("0:180:5", Dimension::angle), (std::vector<double>{0, 45, 90, 135, 180}));
  EXPECT_EQ(values("22,5, 10:-10:3", Dimension::angle), (std::vector<double>{22, 5, 10, 0, -10}));
  EXPECT_EQ(values("0,16cm", Dimension::length), (std::vector<double>{0, 0.16}));
  EXPECT_EQ(values("1GHz:1THz:4:log", Dimension::frequency),
            (std::vector<double>{1e9, 1e10, 1e11, 1e12}));
  EXPECT_TRUE(Sequence("0:3rad:4", Dimension::angle)[1].radians);
}

TEST(Sequence, MeetsRoundValuesExactly) {
  const Sequence sequence("-30cm:10cm:401", Dimension::length);
  for (int i = 0; i <= 400; ++i) {
    EXPECT_EQ(sequence[i].value, (i - 300) / 1000.0);
  }
}

TEST(Quantity, TakesTimesAndPowers) {
  EXPECT_EQ(parse_time("7.5ps"), 7.5e-12);
  EXPECT_EQ(parse_power("10 mW"), 0.01);
  EXPECT_EQ(parse_power("25µW"), 25e-6);
  EXPECT_DOUBLE_EQ(parse_power("−10dBm"), 1e-4);
  EXPECT_DOUBLE_EQ(parse_power("10dBW"), 10);
  for (const char* text : {"1", "1MW", "0W", "-1W", "1,5W", "dBm", "1e9dBm"}) {
    EXPECT_THROW(parse_power(text), InputError) << text;
  }
}

TEST(Sequence, KnowsItsExtremesWithoutListingThem) {
  const Sequence sequence("3m:-2m:1e9", Dimension::length);
  EXPECT_EQ(sequence.size(), 1'000'000'000U);
  EXPECT_EQ(sequence.lowest(), -2);
  EXPECT_EQ(sequence.highest(), 3);
  EXPECT_LT(sequence.least_magnitude(), 2.5e-9);
  EXPECT_EQ(Sequence("-3m:5m:3", Dimension::length).least_magnitude(), 1);
}

TEST(Sequence, NamesEachMistake) {
  for (const auto& bad : Refusals{{"2,45GHz", "write '2.45GHz'"},
                                  {"1,2,3GHz", "'1' has no unit"},
                                  {"1:10GHz:5", "'1' has no unit"},
                                  {"1GHz:2GHz", "first:last:count"},
                                  {"1GHz:2GHz:0.1", "not a step"},
                                  {"1GHz:2GHz:1", "not a step"},
                                  {"1GHz:2GHz:3:lin", "not a range"},
                                  {"0:2GHz:3:log", "positive"},
                                  {"1GHz,,2GHz", "empty value"},
                                  {"1GHz:2GHz:1e9,3GHz", "limit"}}) {
    EXPECT_TRUE(
        mentions(refusal([&] { return Sequence(bad.first, Dimension::frequency); }), {bad.second}));
  }
  EXPECT_THROW(Sequence("1rad:90:3", Dimension::angle), InputError);
}

}  // namespace
}  // namespace creepwave::text
