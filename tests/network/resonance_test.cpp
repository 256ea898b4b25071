#include <fmt/format.h>

#include "network/setting.hpp"
#include "numeric/rational.hpp"

namespace creepwave::testing {
namespace {

std::vector<Resonance> resonances_from(const AnyBody& body, const PlacedAntenna& antenna,
                                       const std::vector<double>& rows) {
  return sweep_antenna(body, antenna, rows).value.resonances;
}

TEST(Resonances, TwoRowsFindWhereTheReactanceRisesThroughZero) {
  const AnyBody torso = AnyBody::named("torso");
  const PlacedAntenna dipole = antenna_at("wire-z:length=56mm", {0.165});
  const std::vector<Resonance> found = resonances_from(torso, dipole, {2e9, 8e9});
  ASSERT_EQ(found.size(), 2U);
  for (const auto& [frequency, resistance, rel_err] : found) {
    EXPECT_LE(rel_err, 1e-3);
    const std::vector ends{frequency * (1 - rel_err), frequency * (1 + rel_err)};
    const auto feeds = sweep_antenna(torso, dipole, ends, {.tolerance = 3e-5}).value.on_body;
    EXPECT_LT(feeds[0].reactance, 0);
    EXPECT_GT(feeds[1].reactance, 0);
  }
}

TEST(Resonances, ATunedLoopThatHardlyCouplesIsFoundWhateverTheRows) {
  for (const char* load : {"0 2 13 13 0 0 10pF", "0 2 13 13 0 5nH 9pF"}) {
    const PlacedAntenna loops =
        deck_at(fmt::format("GA 1 24 4mm 0 360 0.3mm\nGA 2 24 10mm 0 360 0.5mm\n"
                            "GM 0 0 0 0 0 0 22mm 0 2\nGE 0\nLD {}\nEX 0 1 1",
                            load));
    const std::vector<Resonance> close = resonances_from(AnyBody::none(), loops, {248e6, 258e6});
    const std::vector<Resonance> wide = resonances_from(AnyBody::none(), loops, {1e8, 6e8});
    ASSERT_EQ(close.size(), 1U) << load;
    ASSERT_EQ(wide.size(), 1U) << load;
    EXPECT_NEAR(wide[0].frequency / close[0].frequency, 1, 1e-3);
  }
}

TEST(Resonances, ARationalFitShowsAPoleFromItsFlanks) {
  const Complex place(0.43, 1e-4);
  std::vector<double> nodes;
  std::vector<Bounded> samples;
  for (int i = 0; i <= 10; ++i) {
    const double x = nodes.emplace_back(i / 10.0);
    samples.push_back({1 + x + 1e-2 / (x - place), 1e-10});
  }
  const Rational::Pole pole = Rational::fit(nodes, samples)
                                  .value_or(Rational())
                                  .pole_from({0.45, 0.01})
                                  .value_or(Rational::Pole{});
  EXPECT_LT(std::abs(pole.place - place), 1e-9);
  EXPECT_LT(std::abs(pole.residue - 1e-2), 1e-9);
}

}  // namespace
}  // namespace creepwave::testing
