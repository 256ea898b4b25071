#include <fmt/format.h>
#include <gmock/gmock.h>

#include "antennas/board/simplifying/fewer_corners.hpp"
#include "boards/feeds.hpp"
#include "formats/kicad/import.hpp"
#include "numeric/constants.hpp"
#include "support/kicad_scenario.hpp"
#include "text/text_file.hpp"

namespace creepwave::testing {
namespace {

constexpr double mm = board::millimetre;

board::Simplified imported(const std::string& text, const std::string& settings) {
  return kicad::import_board(text, wires::parse_settings(settings));
}

/// In mm2: of the sheets at a height in mm, or of the solids that span it.
double metal_at(const board::Layout& layout, double z) {
  board::Region all;
  for (const board::Prism& metal : layout.metals) {
    if (metal.z[0] < z * mm + 1e-9 && metal.z[1] > z * mm - 1e-9) {
      board::append(all, metal.polygon.rings);
    }
  }
  return 1e6 * board::area_of(board::united(all));
}

board::Region area_between(double x0, double y0, double x1, double y1) {
  return board::Bounds{{x0, y0}, {x1, y1}}.region();
}

/// A monopole at the edge of a ground of 29 by 21.5 mm, on both sides of 1 mm.
KicadDrawing monopole(double spacing) {
  KicadDrawing drawing(30, 30, {1});
  drawing.add_track({{5, 7}, {5, 1.5}, {24, 1.5}}, 1, 2);
  drawing.add_part("AE1", {{{5, 7}, 2}}, {1, 1});
  for (int k = 0; k < 400 && spacing > 0; ++k) {
    const int row = k / 20;
    if (const board::Point2 at{1.5 + spacing * (k % 20), 8.6 + spacing * row};
        at.x < 29 && at.y < 29) {
      drawing.add_via(at, 1);
    }
  }
  for (const std::size_t layer : {0, 1}) {
    drawing.add_ground(area_between(0.5, 8, 29.5, 29.5), layer, 0.2);
  }
  return drawing;
}

TEST(Simplifying, FewerCornersKeepTheAreaTheIslandsAndTheTolerance) {
  Random random(5);
  for (int trial = 0; trial < 30; ++trial) {
    board::Region region;
    for (int track = 0; track < 5; ++track) {
      const auto point = [&] {
        return mm * board::Point2{random.uniform(0, 20), random.uniform(0, 20)};
      };
      board::append(region, board::stroke_of({point(), point()}, random.uniform(0.2, 3) * mm));
    }
    region = board::cleaned(board::united(region), 1e-6);
    const double tolerance = random.log_uniform(0.02, 0.3) * mm;
    const board::Region plain =
        with_fewer_corners(region, {[=](board::Point2) { return tolerance; }});
    EXPECT_LT(2 * board::sides_of(plain).size(), board::sides_of(region).size());
    EXPECT_EQ(plain.size(), region.size());
    EXPECT_NEAR(board::area_of(plain) / board::area_of(region), 1, 0.1 * tolerance / mm + 2e-3);
    EXPECT_FALSE(board::sticks_out(region, board::rounded_out(plain, 1.05 * tolerance)));
  }
}

TEST(Simplifying, EveryVersionOfOneBoardGivesItsDrawing) {
  const board::Region copper{{{-18.1, -17.9},
                              {18.1, -17.9},
                              {18.1, 11},
                              {-16.6, 11},
                              {-16.6, 16.4},
                              {-13.7, 16.4},
                              {-13.7, 12.4},
                              {-12.2, 12.4},
                              {-12.2, 16.4},
                              {3, 16.4},
                              {3, 17.9},
                              {-18.1, 17.9}}};
  for (const int version : {5, 7, 8, 9, 10}) {
    SCOPED_TRACE(version);
    const auto [layout, rougher] = imported(
        text::read_text_file(fmt::format(TEST_DATA_DIR "/kicad/ifa_{}.kicad_pcb", version)),
        version == 5 ? "feed=ae1.1,substrate-eps=4.4,substrate-tand=0.02" : "feed=AE1.1");
    EXPECT_THAT(layout.warnings, ::testing::IsEmpty());
    EXPECT_EQ(layout.media_texts.at(1), "eps=4.4,tand=0.02");
    ASSERT_EQ(layout.metals.size(), 1);
    EXPECT_EQ(layout.metals[0].polygon.rings.at(0).size(), 12);
    for (const board::Point2 corner : layout.metals[0].polygon.rings[0]) {
      EXPECT_TRUE(std::ranges::any_of(
          copper[0], [&](board::Point2 own) { return length_of(mm * own - corner) < 2e-6; }));
    }
    EXPECT_NEAR(metal_at(layout, 0.8), board::area_of(copper), 0.05);
    EXPECT_LT(length_of(layout.gaps.at(0).from - mm * Vector3{-12.95, 12.4, 0.8}), 1e-8);
    EXPECT_LT(length_of(layout.gaps[0].to - mm * Vector3{-12.95, 11, 0.8}), 1e-8);
    EXPECT_NEAR(layout.gaps[0].width, 1.5 * mm, 1e-8);
  }
}

TEST(Simplifying, PlanesAreOnePlateOnlyWhereViasJoinThem) {
  constexpr double ground = 29 * 21.5;
  EXPECT_NEAR(metal_at(imported(monopole(1.5).text(), "feed=AE1.1").layout, 0.5), ground - 29 * 0.8,
              15);
  const board::Layout apart = imported(monopole(0).text(), "feed=AE1.1").layout;
  EXPECT_EQ(metal_at(apart, 0.5), 0);
  EXPECT_NEAR(metal_at(apart, 0), ground, 0.1);
}

TEST(Simplifying, SparseStitchingWarnsWhereItCouldResonate) {
  const PlacedAntenna antenna(kicad_board(monopole(8.5).text(), "feed=AE1.1"), {});
  const auto warnings_at = [&](double frequency) {
    std::string all;
    for (const ModelWarning& own : validate_antenna(AnyBody::none(), antenna, frequency)) {
      all += own.text();
    }
    return all;
  };
  EXPECT_THAT(warnings_at(5.8e9), ::testing::HasSubstr("may resonate"));
  EXPECT_THAT(warnings_at(868e6), ::testing::Not(::testing::HasSubstr("may resonate")));
}

TEST(Simplifying, ItsErrorCoversTheWholeBoardAndIsStored) {
  KicadDrawing drawing(24, 16, {0.8});
  drawing.add_track({{4, 6}, {4, 1}, {20, 1}}, 0.8, 2);
  drawing.add_part("AE1", {{{4, 6}, 2}}, {0.8, 0.8});
  for (const board::Point2 at : {board::Point2{4, 8}, {12, 8}, {20, 8}, {6, 14}, {18, 14}}) {
    drawing.add_via(at, 1);
  }
  drawing.add_ground(area_between(0, 7, 24, 16), 0, 0.2);
  drawing.add_ground(area_between(0, 7, 24, 16), 1, 0.2);
  const Options loose{.tolerance = 0.1, .threads = 1};
  const Board board = kicad_board(drawing.text(), "feed=AE1.1");
  const PortPair own = port_of(board, 2.45e9, loose);
  const PortPair whole = port_of(whole_kicad_board(drawing.text(), "AE1.1"), 2.45e9, loose);
  EXPECT_LT(std::abs(ohms(own) / ohms(whole) - 1.0), own.rel_err + whole.rel_err);
  EXPECT_LT(own.rel_err + whole.rel_err, 0.1);
  const PortPair as_drawn = port_of(Board::from_toml(board.to_toml()), 2.45e9, loose);
  EXPECT_EQ(ohms(as_drawn), ohms(own));
  EXPECT_GT(own.rel_err, 1.1 * as_drawn.rel_err);
  const Board stored = Board::deserialise(board.serialise());
  EXPECT_EQ(stored, board);
  EXPECT_EQ(stored.warnings(), board.warnings());
}

TEST(Simplifying, PartsAndFeedsLieBetweenTheirPads) {
  KicadDrawing drawing(60, 10, {0.8});
  drawing.add_track({{29, 5}, {20.5, 5}}, 0.6, 2);
  drawing.add_track({{19.5, 5}, {2, 5}}, 0.6, 3);
  drawing.add_track({{31, 5}, {58, 5}}, 0.6, 4);
  drawing.add_part("J1", {{{29, 5}, 2}, {{31, 5}, 4}}, {1, 1});
  drawing.add_part("L1", {{{20.5, 5}, 2}, {{19.5, 5}, 3}}, {0.6, 0.8});
  const board::Layout fitted = imported(drawing.text(), "feed=J1.1:J1.2,part=L1/2.7nH").layout;
  ASSERT_EQ(fitted.gaps.size(), 2);
  EXPECT_LT(length_of(fitted.gaps[0].from - mm * Vector3{-0.5, 0, 0.8}), 1e-8);
  EXPECT_NEAR(fitted.gaps[1].inductance, 2.7e-9, 1e-20);
  EXPECT_NEAR(length_of(fitted.gaps[1].to - fitted.gaps[1].from), 0.4 * mm, 1e-8);
  EXPECT_NEAR(fitted.gaps[1].width, 0.8 * mm, 1e-8);
  // The arm beyond an open part is still in the antenna's field.
  const board::Layout open = imported(drawing.text(), "feed=J1.1:J1.2,part=L1/open").layout;
  EXPECT_EQ(open.gaps.size(), 1);
  EXPECT_NEAR(metal_at(open, 0.8), metal_at(fitted, 0.8), 0.1);
  EXPECT_EQ(imported(drawing.text(), "feed=J1.1:J1.2+L1.1:L1.2").layout.ports, 2);
}

/// Of 24 mm square, fed by a pad within it, over a ground of 50 mm square.
KicadDrawing patch(std::vector<double> laminates = {1.5}) {
  KicadDrawing drawing(50, 50, std::move(laminates));
  drawing.add_polygon(area_between(5, 13, 29, 37).front());
  drawing.add_part("J1", {{{17, 20}, 2}}, {1, 1});
  drawing.add_ground(area_between(0, 0, 50, 50), 1, 0.2);
  return drawing;
}

TEST(Simplifying, APatchIsFedAtItsPadAndKeepsThePourRoundIt) {
  KicadDrawing drawing = patch();
  drawing.add_ground(
      board::without(area_between(0, 8.4, 33.6, 41.6), area_between(3.6, 11.6, 30.4, 38.4)), 0,
      0.2);
  const board::Layout layout = imported(drawing.text(), "feed=J1.1").layout;
  EXPECT_LT(length_of(layout.gaps.at(0).to - mm * Vector3{-8, 5, 0}), 1e-8);
  EXPECT_NEAR(metal_at(layout, 1.5), 24 * 24 + 33.6 * 33.2 - 26.8 * 26.8, 1);
}

TEST(Simplifying, APatchThatIsDrawnAsAPadIsNoPartsPad) {
  KicadDrawing drawing = patch();
  drawing.add_part("AE2", {{{39, 25}, 0}}, {16, 24});
  EXPECT_NEAR(metal_at(imported(drawing.text(), "feed=J1.1").layout, 1.5), 40 * 24, 1);
}

TEST(Simplifying, AShortedPatchOnTheGroundsNetKeepsItsOpenEdges) {
  KicadDrawing drawing(20, 26, {1.5});
  drawing.add_part("J1", {{{10, 8}, 2}}, {0.8, 0.8});
  for (int k = 0; k < 5; ++k) {
    drawing.add_via({5 + 2.5 * k, 10}, 1);
  }
  drawing.add_ground(area_between(4, 3.5, 16, 10.5), 0, 0.3);
  drawing.add_ground(area_between(0, 0, 20, 26), 1, 0.3);
  const board::Layout layout = imported(drawing.text(), "feed=J1.1").layout;
  EXPECT_NEAR(metal_at(layout, 1.5), 12 * 7, 2);
  EXPECT_NEAR(metal_at(layout, 0.7), 5 * 0.065, 0.01);
}

TEST(Simplifying, ALaminateBehindTheGroundLeavesThePatchsAlone) {
  for (const char* front :
       {"(epsilon_r 4.2) (loss_tangent 0.02)", "(epsilon_r 4.4) (loss_tangent 0.002)"}) {
    std::string text = patch({0.5, 0.8, 0.2}).text();
    const std::string usual = "(epsilon_r 4.4) (loss_tangent 0.02)";
    const board::Layout layout =
        imported(text.replace(text.find(usual), usual.size(), front), "feed=J1.1").layout;
    EXPECT_THAT(layout.media_texts.back(),
                ::testing::AnyOf("eps=4.2,tand=0.02", "eps=4.4,tand=0.002"));
  }
}

TEST(Simplifying, TheGroundIsTheLargestNetButTheFeedsOrIsNamed) {
  KicadDrawing drawing(30, 30, {1});
  drawing.add_track({{15, 12}, {15, 12.1}}, 20, 2);
  drawing.add_track({{5, 27}, {25, 27}}, 2, 4);
  drawing.add_part("J1", {{{15, 22}, 2}}, {1, 1});
  drawing.add_ground(area_between(12, 21, 18, 25), 1, 0.2);
  const board::Layout guessed = imported(drawing.text(), "feed=J1.1").layout;
  EXPECT_THAT(guessed.warnings, ::testing::Contains(::testing::HasSubstr("add ground=GND")));
  EXPECT_FALSE(guessed.gaps.at(0).is_upright());
  EXPECT_TRUE(imported(drawing.text(), "feed=J1.1,ground=gnd").layout.gaps.at(0).is_upright());
  EXPECT_THROW(imported(drawing.text(), "feed=J1.1,ground=GNDA"), InputError);
}

TEST(Simplifying, AParasiteOverThePlateKeepsItsVia) {
  KicadDrawing drawing(30, 30, {1});
  drawing.add_track({{7, 10}, {7, 1.5}, {24, 1.5}}, 1, 2);
  drawing.add_part("AE1", {{{7, 10}, 2}}, {1, 1});
  drawing.add_track({{3, 10}, {3, 1.5}}, 0.6, 1);
  drawing.add_via({3, 10}, 1);
  drawing.add_ground(area_between(0, 8, 30, 30), 1, 0.2);
  EXPECT_NEAR(metal_at(imported(drawing.text(), "feed=AE1.1").layout, 0.5), 0.065, 0.002);
}

TEST(Simplifying, RandomBoardsKeepTheirAntennas) {
  for (std::uint64_t seed = 100; seed < 112; ++seed) {
    Random random(seed);
    const KicadScenario scenario = kicad_scenario(random);
    const auto [layout, rougher] = imported(scenario.text, "feed=" + scenario.feed);
    const auto in_the_clear = [](const board::Layout& own) {
      const auto [low, high] = own.box();
      board::Region copper;
      std::ranges::for_each(own.metals, [&](const board::Prism& metal) {
        board::append(copper, metal.polygon.rings);
      });
      return board::area_of(
          board::overlap(copper, area_between(low.x, high.y - 5 * mm, high.x, high.y)));
    };
    EXPECT_GT(in_the_clear(layout), 8 * mm * mm) << seed;
    EXPECT_NEAR(in_the_clear(rougher.value_or(layout)) / in_the_clear(layout), 1, 0.03) << seed;
  }
}

}  // namespace
}  // namespace creepwave::testing
