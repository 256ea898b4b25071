#include <fmt/format.h>
#include <gmock/gmock.h>

#include "antennas/wire/free_matrix.hpp"
#include "ports.hpp"

namespace creepwave {
namespace {

/// Under a monopole, with cells of 10 mm.
std::string grid_of(int cells) {
  const int half = 5 * cells;
  return fmt::format(
      "GW 2 {0} -{1} -{1} 0 {1} -{1} 0 .1\nGM 0 {0} 0 0 0 0 10 0\nGW 3 {0} -{1} -{1} 0 -{1} {1} 0 "
      ".1\nGM 0 {0} 0 0 0 10 0 0 3\nGW 1 3 0 0 0 0 0 29 .1\nGS 0 0 .001",
      cells, half);
}

TEST(LargeDecks, ADipoleOfManyWiresIsTheDipoleOfOne) {
  const std::string pieces = "GW 1 1 0 -.0301 0 0 -.0299 0 2e-5\nGM 1 300 0 0 0 0 .0002 0";
  const AntennaCurrent cut =
      mounted_on(AnyBody::none(), antenna_of(pieces, "EX 0 151 1"), 2.45e9, 1e-2).ports[0];
  const AntennaCurrent whole =
      mounted_on(AnyBody::none(), antenna_of("GW 1 301 0 -.0301 0 0 .0301 0 2e-5", "EX 0 1 151"),
                 2.45e9, 1e-4)
          .ports[0];
  EXPECT_LT(cut.error.whole, 1e-2);
  EXPECT_LT(std::abs(cut.impedance / whole.impedance - 1.0), cut.error.whole + whole.error.whole);
}

/// Of 40 wires. With a jitter, no two pairs of its cells have one shape.
std::string meander_of(double jitter) {
  std::string cards;
  const auto corner = [jitter](int k) {
    return fmt::format("{} {} 0", (k % 4 == 1 || k % 4 == 2 ? 5e-3 : 0) + jitter * std::sin(k * k),
                       (k - k % 2) * 1e-3 + jitter * std::cos(k * k));
  };
  for (int k = 0; k < 40; ++k) {
    cards += fmt::format("GW {} 3 {} {} 1e-4\n", k + 1, corner(k), corner(k + 1));
  }
  return cards;
}

TEST(LargeDecks, OneTriangleSolvesWhatTheWholeMatrixDoes) {
  const PlacedAntenna antenna =
      antenna_of(meander_of(0), "LD 2 0 0 0 20\nLD 0 9 2 2 1 2e-8\nEX 0 21 2");
  const MountedAntenna found = mounted_on(AnyBody::named("torso"), antenna, 868e6);
  const AntennaCurrent& port = found.ports.front();
  const auto& mesh = dynamic_cast<const WireMesh&>(*found.scatterer().mesh());
  ASSERT_GE(mesh.unknowns(), least_large_unknowns);
  EXPECT_LT(mesh.unknowns(), 40 * 25);
  EXPECT_LE(port.error.worst(), 1e-3);
  const ScatteredField& field = *found.system->field();
  const RealMatrix moments = found.scatterer().moments(*field.basis);
  ComplexMatrix matrix = free_matrix(mesh, found.scatterer().surroundings(), 1) +
                         product(RealMatrix(moments.transpose()), product(field.values, moments));
  for (const auto& [row, column, value] : load_entries(mesh, 868e6)) {
    matrix(row, column) += value;
  }
  const ComplexColumn feed = mesh.feeds().cast<Complex>();
  const Complex admittance = feed.dot(Factors(matrix).solve(feed).col(0));
  EXPECT_LT(std::abs(port.impedance * admittance - 1.0), 1e-9);
}

TEST(LargeDecks, LikeCornersShareTheirIntegralsAndChangeNothing) {
  const auto mounted = [](double jitter) {
    return mounted_on(AnyBody::none(), antenna_of(meander_of(jitter), "EX 0 21 2"), 868e6, 1e-2)
        .ports.front();
  };
  const AntennaCurrent shared = mounted(0);
  const AntennaCurrent apart = mounted(1e-10);
  ASSERT_EQ(shared.current.size(), apart.current.size());
  EXPECT_LT(std::abs(shared.impedance / apart.impedance - 1.0), 1e-6);
}

TEST(LargeDecks, AZigzagOfAcuteCornersMeetsTheTolerance) {
  std::string cards;
  for (int k = 0; k < 10; ++k) {
    cards += fmt::format("GW {} 5 {} {} 0 {} {} 0 1e-4\n", k + 1, 1.1e-3 * k, k % 2 * 7e-3,
                         1.1e-3 * (k + 1), (k + 1) % 2 * 7e-3);
  }
  const MountedAntenna found = mounted_on(AnyBody::none(), antenna_of(cards, "EX 0 5 3"), 4e9);
  EXPECT_LE(found.worst_error(), 1e-3);
}

TEST(LargeDecks, AGridOfTwoThousandWiresFitsAndRingsAsAPlate) {
  const PlacedAntenna antenna = antenna_of(grid_of(32), "EX 0 1 1");
  EXPECT_EQ(model_of(antenna).outline().size(), 2113U);
  EXPECT_EQ(validate_antenna(AnyBody::none(), antenna, 2.45e9).size(), 0U);
  EXPECT_THAT(traits_of(antenna).length, testing::AllOf(testing::Gt(4 * 0.32), testing::Lt(3)));
  const auto mesh = model_of(antenna).mesh(51, 1e-3, HUGE_VAL, 1);
  EXPECT_LE(dynamic_cast<const WireMesh&>(*mesh).unknowns(), most_unknowns);
}

TEST(LargeDecks, BeyondTheLimitsTheyAreRefused) {
  EXPECT_TRUE(mentions(refusal([] { return deck_of(grid_of(36)); }), {"limit of 2500 wires"}));
  EXPECT_TRUE(mentions(
      refusal([] { return deck_of("GW 1 1025 0 0 0 9 0 0 .001", "LD 4 1 0 0 5\nEX 0 1 1"); }),
      {"line 3, LD", "1024 lumped loads"}));
  const PlacedAntenna rods =
      antenna_of("GW 1 5 0 0 0 0 .05 0 1e-4\nGM 1 400 0 0 0 .01 0 0", "EX 0 1 3");
  EXPECT_TRUE(mentions(refusal([&] { return mounted_on(AnyBody::none(), rods); }),
                       {"unknowns, and the limit is 9000"}));
}

}  // namespace
}  // namespace creepwave
