#include <fmt/format.h>
#include <gmock/gmock.h>

#include "formats/kicad/artwork_reader.hpp"
#include "numeric/constants.hpp"

namespace creepwave::testing {
namespace {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

/// With four layers, numbered as KiCad 9 does, and its origin at that of the file.
std::string kicad_file(const std::string& items, int version = 20241229) {
  return fmt::format(R"((kicad_pcb (version {})
(layers (0 "F.Cu" signal) (2 "B.Cu" signal) (6 "In2.Cu" signal) (4 "In1.Cu" power)) (net 0 "") (net 1 "GND")
(gr_rect (start -50 -50) (end 50 50) (layer "Edge.Cuts") (width 0.1))
{}))",
                     version, items);
}

/// From the front, in mm2.
std::vector<double> areas_of(const std::string& items, int version = 20241229) {
  const kicad::Reading reading = kicad::read_artwork(kicad_file(items, version));
  EXPECT_THAT(reading.warnings, ::testing::IsEmpty());
  std::vector<double> areas;
  for (std::size_t layer = 4; layer-- > 0;) {
    areas.push_back(1e6 * board::area_of(reading.artwork.copper_on(layer)));
  }
  return areas;
}

std::string with_pad(const std::string& pad) {
  return "(footprint \"x\" (layer \"F.Cu\") (at 1 2 35) (pad \"1\" " + pad + "))";
}

auto is_about(double area) { return ::testing::DoubleNear(area, 5e-3 * area + 1e-9); }

TEST(KicadReader, DrawingsHaveTheAreasOfTheirClosedForms) {
  const std::string pen = " (stroke (width 1) (type solid))";
  const std::vector<std::pair<std::string, double>> cases{
      {"segment (start 0 0) (end 3 4) (width 1)", 5 + pi / 4},
      {"arc (start 5 0) (mid 0 5) (end 0 -5) (width 1)", 7.5 * pi + pi / 4},
      {"arc (start 0 0) (mid 1 0) (end 2 0) (width 1)", 2 + pi / 4},
      {"gr_arc (start 5 0) (mid 3 -4) (end 0 -5)" + pen, 2.5 * pi + pi / 4},
      {"gr_arc (start 0 0) (end 5 0) (angle -90) (width 1)", 2.5 * pi + pi / 4},
      {"gr_circle (center 0 0) (end 0 3) (fill no)" + pen, 6 * pi},
      {"gr_circle (center 0 0) (end 0 3) (fill yes)" + pen, 3.5 * 3.5 * pi},
      {"gr_circle (center 0 0) (end 0 3) (width 0)", 9 * pi},
      {"gr_rect (start 4 3) (end 0 0) (fill solid)" + pen, 12 + 7 + pi / 4},
      {"gr_rect (start 0 0) (end 4 3) (radius 1) (fill yes) (stroke (width 0))", 8 + pi},
      {"gr_poly (pts (xy 0 0) (xy 4 0) (xy 0 3)) (width 0)", 6},
      {"gr_poly (pts (xy 0 0) (xy 4 0) (xy 4 3) (xy 0 3)) (fill none)" + pen, 13 + pi / 4},
      {"gr_poly (pts (xy 0 -2) (arc (start 2 0) (mid 0 2) (end -2 0))) (fill yes)", 4 + 2 * pi},
      {"gr_curve (pts (xy 0 0) (xy 1 1) (xy 2 2) (xy 3 3))" + pen, std::sqrt(18) + pi / 4}};
  for (const auto& [item, area] : cases) {
    EXPECT_THAT(areas_of("(" + item + " (layer \"In1.Cu\"))"),
                ::testing::ElementsAre(0, is_about(area), 0, 0))
        << item;
  }
}

TEST(KicadReader, PadsHaveTheAreasOfTheirClosedForms) {
  const std::vector<std::pair<std::string, double>> cases{
      {"smd circle (size 2 2)", pi},
      {"smd oval (size 2 5)", 6 + pi},
      {"connect rect (size 2 5)", 10},
      {"smd roundrect (size 4 5) (roundrect_rratio 0.25)", 16 + pi},
      {"smd roundrect (size 4 5) (roundrect_rratio 0) (chamfer_ratio 0.25) (chamfer top_left "
       "bottom_right)",
       19},
      {"smd roundrect (size 4 5) (roundrect_rratio 0.25) (chamfer_ratio 0.5) (chamfer top_right)",
       15 + 0.75 * pi},
      {"smd trapezoid (size 2 5) (rect_delta 1 0)", 10},
      {"smd custom (size 2 2) (options (anchor circle)) (primitives (gr_rect (start 0 -1) (end 3 "
       "1) (width 0) (fill yes)))",
       6 + pi / 2},
      {"np_thru_hole circle (size 3 3) (drill 3)", 0}};
  for (const auto& [pad, area] : cases) {
    EXPECT_THAT(areas_of(with_pad(pad + " (at 3 1 80) (layers \"B.Cu\" \"B.Mask\")")),
                ::testing::ElementsAre(0, 0, 0, is_about(area)))
        << pad;
  }
}

TEST(KicadReader, PadStacksAndViasDifferByLayer) {
  using ::testing::ElementsAre;
  EXPECT_THAT(areas_of(with_pad(R"(thru_hole rect (size 2 2) (drill 0.5) (layers "*.Cu")
    (padstack (mode front_inner_back) (layer "Inner" (shape circle) (size 1 1)) (layer "B.Cu" (shape rect) (size 3 2))))")),
              ElementsAre(is_about(4), is_about(pi / 4), is_about(pi / 4), is_about(6)));
  const std::string via = "(via (at 0 0) (size 2) (drill 0.5) (net 1) ";
  EXPECT_THAT(
      areas_of(via +
               R"((layers "F.Cu" "B.Cu") (padstack (mode custom) (layer "In2.Cu" (size 4)))))"),
      ElementsAre(is_about(pi), is_about(pi), is_about(4 * pi), is_about(pi)));
  EXPECT_THAT(areas_of(via + R"(blind (layers "In2.Cu" "F.Cu")))"),
              ElementsAre(is_about(pi), is_about(pi), is_about(pi), 0));
  EXPECT_THAT(
      areas_of(via + R"((layers "F.Cu" "B.Cu") (remove_unused_layers yes) (keep_end_layers yes))
    (segment (start 0 0) (end 0.2 0) (width 1) (layer "In2.Cu") (net 1)))"),
      ElementsAre(is_about(pi), 0, is_about(pi), is_about(pi)));
}

TEST(KicadReader, OnlyOldFillsAreDrawnWithAPen) {
  const auto zone = [](const std::string& more) {
    return "(zone (net 1) (layer \"F.Cu\") (min_thickness 1) " + more +
           " (filled_polygon (pts (xy 0 0) (xy 9 0) (xy 9 9) (xy 0 9) (xy 0 3) (xy 3 3) (xy 3 6) "
           "(xy 6 6) (xy 6 3) (xy 0 3))))";
  };
  EXPECT_THAT(areas_of(zone(""), 20171130)[0], is_about(95 + pi / 4));
  EXPECT_THAT(areas_of(zone("(filled_areas_thickness no)"), 20211014)[0], is_about(72));
  EXPECT_THAT(areas_of(zone(""), 20260206)[0], is_about(72));
}

TEST(KicadReader, ShapesStandWhereKicadPutsThem) {
  const auto bounds = [](const std::string& items) {
    const auto [low, high] =
        board::bounds_of(kicad::read_artwork(kicad_file(items)).artwork.copper_on(3));
    return std::array{1e3 * low.x, 1e3 * low.y, 1e3 * high.x, 1e3 * high.y};
  };
  const auto are = [](std::array<double, 4> all) {
    return ::testing::Pointwise(::testing::DoubleNear(0.01), all);
  };
  // The file's y is downward, and its angles are anticlockwise as seen.
  EXPECT_THAT(bounds(R"((footprint "x" (at 10 20 90)
    (pad "1" thru_hole rect (at 3 0 90) (size 4 2) (drill 0.5 (offset 1 0)) (layers "F.Cu"))))"),
              are({9, -18, 11, -14}));
  EXPECT_THAT(bounds("(gr_arc (start 0 0) (end 5 0) (angle 90) (width 0.002) (layer F.Cu))"),
              are({0, -5, 5, 0}));
  EXPECT_THAT(
      bounds(R"((footprint "x" (at 10 20 90) (zone (layer "F.Cu") (filled_areas_thickness no)
    (filled_polygon (pts (xy 0 0) (xy 2 0) (xy 0 1))))))"),
      are({0, -1, 2, 0}));
}

TEST(KicadReader, TheOutlineHasItsCutOutsAndHoles) {
  const kicad::Reading reading = kicad::read_artwork(kicad_file(
      R"((gr_line (start 0 -2) (end 0 2) (layer "Edge.Cuts"))
         (gr_arc (start 0 -2.01) (mid 2 0) (end 0 2) (layer "Edge.Cuts")))" +
      with_pad("np_thru_hole oval (at 20 0) (size 2 5) (drill oval 2 5) (layers \"*.Cu\")")));
  EXPECT_NEAR(1e4 - 1e6 * board::area_of(reading.artwork.outline), 2 * pi + 6 + pi, 0.06);
}

TEST(KicadReader, WhatIsNotReadIsNamedWithItsPlace) {
  const std::vector<std::string> warnings =
      kicad::read_artwork(
          kicad_file(
              R"((gr_text "v1" (at 7 8) (layer "B.Cu")) (gr_text "v1" (at 0 0) (layer "F.SilkS"))
(footprint "x" (at 1 2) (fp_text user "hide" (at 1 1) (layer "F.Cu")))
(barcode (at 3 4) (layer "In1.Cu"))
(gr_rect (start 5 6) (end 9 9) (fill cross_hatch) (stroke (width 0.1)) (layer "F.Cu"))
(gr_line (start 1 6) (end 9 9) (stroke (width 0.1) (type dash)) (layer "F.Cu"))
(via (at 2 9) (size 1) (drill 0.5) (layers "F.Cu" "B.Cu") (backdrill (size 0.7))))",
              20270101))
          .warnings;
  EXPECT_THAT(warnings,
              ::testing::ElementsAre(
                  AllOf(HasSubstr("text"), HasSubstr("line 4 on B.Cu at x = 7 mm, y = 8 mm"),
                        HasSubstr("x = 2 mm, y = 3 mm")),
                  AllOf(HasSubstr("'barcode'"), HasSubstr("x = 3 mm")),
                  AllOf(HasSubstr("hatched"), HasSubstr("line 7")), HasSubstr("dashed"),
                  HasSubstr("second drill"), HasSubstr("later than KiCad 10")));
}

TEST(KicadReader, WhatCannotBeSolvedHasItsCure) {
  const auto faults = [](const std::string& text) { return kicad::read_artwork(text).faults; };
  EXPECT_THAT(
      faults(kicad_file("(zone (layer \"F.Cu\") (fill) (polygon (pts (xy 1 2))))")),
      Contains(AllOf(HasSubstr("x = 1 mm, y = 2 mm was never filled"), HasSubstr("press B"))));
  EXPECT_THAT(faults(kicad_file("(gr_line (start 1 2) (end 3 4) (layer \"Edge.Cuts\"))")),
              Contains(HasSubstr("open at x = 3 mm, y = 4 mm")));
  EXPECT_THAT(faults("(kicad_pcb (version 4) (layers (0 F.Cu signal) (31 B.Cu signal)))"),
              Contains(HasSubstr("draw one on the layer Edge.Cuts")));
}

TEST(KicadReader, DamagedAndHugeFilesAreRefused) {
  const std::string good = kicad_file("");
  const std::vector<std::pair<std::string, std::string>> cases{
      {"(footprint \"x\")", "place it on a board"},
      {"(kicad_sch (version 1))", ".kicad_pcb file"},
      {"PCBNEW-BOARD Version 1", "does not start with"},
      {good.substr(0, good.size() - 1), "cut short"},
      {good + ")", "more follows"},
      {kicad_file("<<<<<<< HEAD"), "merge conflict"},
      {kicad_file("(gr_text \"open)"), "quote is not closed"},
      {kicad_file(std::string(40, '(') + std::string(40, ')')), "32 deep"},
      {kicad_file("(segment (start 0,5 0) (end 1 1) (layer F.Cu))"),
       "line 4: 'start' needs a number"},
      {kicad_file("(segment (start 1e9 0) (end 1 1) (layer F.Cu))"), "past KiCad's limit"},
      {kicad_file(with_pad("smd star (size 1 1) (layers F.Cu)")), "'star'"}};
  for (const auto& own : cases) {
    EXPECT_THAT([&] { kicad::read_artwork(own.first); },
                ThrowsMessage<InputError>(HasSubstr(own.second)));
  }
  EXPECT_THAT([] { kicad::read_artwork(std::string(kicad::most_bytes + 1, ' ')); },
              ThrowsMessage<InputError>(HasSubstr("100 MB")));
}

}  // namespace
}  // namespace creepwave::testing
