#include "support/kicad_scenario.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "antennas/board/simplifying/simplified.hpp"
#include "formats/board_files/writer.hpp"
#include "formats/kicad/artwork_reader.hpp"
#include "formats/kicad/feeds.hpp"

namespace creepwave::testing {
namespace {

using Spot = KicadDrawing::Point;

constexpr int ground_net = 1;
constexpr int radio_net = 2;

board::Region scaled_by(double factor, board::Region region) {
  for (board::Ring& ring : region) {
    std::ranges::for_each(ring, [factor](Spot& point) { point = factor * point; });
  }
  return region;
}

std::string points_text(const board::Ring& ring) {
  std::string text;
  for (const auto& [x, y] : ring) {
    text += fmt::format(" (xy {:.6f} {:.6f})", x, y);
  }
  return text;
}

board::Region box_between(double x0, double y0, double x1, double y1) {
  return board::Bounds{{x0, y0}, {x1, y1}}.region();
}

/// The ground starts at y = `edge`, and the antenna stands at smaller y.
class KicadDesigner {
 public:
  explicit KicadDesigner(Random& random)
      : random_(random),
        laminates_(random.chance(0.3) ? std::vector{0.2, random.uniform(0.4, 1.1), 0.2}
                                      : std::vector{random.uniform(0.6, 1.6)}),
        width_(random.uniform(24, 30)),
        edge_(random.uniform(6.5, 9)),
        length_(edge_ + random.uniform(12, laminates_.size() > 1 ? 14 : 24)),
        drawing_(width_, length_, laminates_) {}

  KicadScenario design() && {
    // Three planes under a fourth layer have too many cells to be solved whole.
    const bool has_top = random_.chance(0.8) || laminates_.size() > 1;
    const bool has_bottom = !has_top || laminates_.size() > 1 || random_.chance(0.8);
    add_antenna(has_top);
    add_feed(has_top);
    if (has_top && has_bottom) {
      add_stitching();
    }
    if (laminates_.size() == 1 && random_.chance(0.6)) {
      add_other_net();
    }
    const double clearance = random_.uniform(0.15, 0.4);
    for (std::size_t layer = 0; layer < drawing_.layers(); ++layer) {
      if (layer == 0 ? has_top : has_bottom) {
        drawing_.add_ground(box_between(0.4, edge_, width_ - 0.4, length_ - 0.4), layer, clearance);
      }
    }
    return {drawing_.text(), feed_,
            fmt::format("{} on {} layers, with ground {}", kind_, drawing_.layers(),
                        has_top ? (has_bottom ? "on all" : "on the front") : "but on the front")};
  }

 private:
  void add_antenna(bool has_top) {
    const double width = random_.uniform(0.5, 1.2);
    const double top = 1 + width / 2;
    const double end = std::min(width_ - 1.5, x_ + 25 - edge_ + random_.uniform(-2, 2));
    const std::size_t choice = random_.below(3);
    kind_ = std::array{"an inverted-F", "a bent monopole", "a monopole and a parasite"}[choice];
    drawing_.add_track({{x_, edge_ - 0.6}, {x_, top}, {end, top}}, width, radio_net);
    const double leg = x_ - random_.uniform(2, 3.5);
    if (choice == 0) {
      const double half = width / 2;
      drawing_.add_polygon({{x_, top - half},
                            {leg - half, top - half},
                            {leg - half, edge_ + 1.3},
                            {leg + half, edge_ + 1.3},
                            {leg + half, top + half},
                            {x_, top + half}});
    } else if (choice == 2) {
      drawing_.add_track({{leg, edge_ + 1}, {leg, top}, {1.2, top}}, width, ground_net);
    }
    if (choice != 1 && !has_top) {
      drawing_.add_via({leg, edge_ + 1}, ground_net);
    }
  }

  void add_feed(bool has_top) {
    const double width = random_.uniform(0.35, 0.9);
    const double y = edge_ + (has_top && random_.chance(0.3) ? -0.7 : random_.uniform(1.5, 5));
    drawing_.add_track({{x_, edge_ - 0.6}, {x_, y}}, std::min(width, 0.6), radio_net);
    if (y > edge_ && random_.chance(0.6)) {
      drawing_.add_part("C1", {{{x_, y}, radio_net}, {{x_ + 1.1, y}, ground_net}}, {0.6, 0.6});
      drawing_.add_track({{x_ + 1.1, y}, {x_ + 2, y}}, 0.6, ground_net);
      drawing_.add_via({x_ + 2, y}, ground_net);
      feed_ = "C1.1:C1.2";
    } else {
      drawing_.add_part("AE1", {{{x_, y}, radio_net}}, {width + 0.2, 0.8});
    }
  }

  void add_stitching() {
    const double spacing = random_.uniform(laminates_.size() > 1 ? 5.5 : 2.5, 7);
    const double y = edge_ + random_.uniform(0.5, 1.5);
    for (int step = -3; step < 12; ++step) {
      if (const double x = x_ + (step + 0.5) * spacing;
          x > 1 && x < width_ - 1 && std::abs(x - x_ - 1) > 0.2) {
        drawing_.add_via({x, y}, ground_net);
      }
    }
    const int rows = length_ - edge_ > 14 ? 2 : 1;
    for (int k = 0; k < 3 * rows; ++k) {
      const int row = k / 3;
      drawing_.add_via({3 + (width_ - 6) * (k % 3) / 2, length_ - 2 - 8 * row}, ground_net);
    }
  }

  void add_other_net() {
    const Spot from{x_ + random_.uniform(4, 6), edge_ + random_.uniform(3, 6)};
    const Spot to{std::min(from.x + random_.uniform(3, 9), width_ - 4.5), from.y};
    drawing_.add_part("R1", {{from, 3}}, {1, 1});
    drawing_.add_part("R2", {{to, 3}}, {1, 1});
    drawing_.add_track({from, to}, 0.3, 3);
  }

  Random& random_;
  std::vector<double> laminates_;
  double width_;
  double edge_;
  double length_;
  /// Of the feed line.
  double x_ = 6;
  KicadDrawing drawing_;
  std::string feed_ = "AE1.1";
  std::string kind_;
};

}  // namespace

KicadDrawing::KicadDrawing(double width, double length, std::vector<double> laminates)
    : sides_{width, length}, laminates_(std::move(laminates)), taken_(layers()) {}

std::string KicadDrawing::name_of(std::size_t layer) const {
  return layer == 0 ? "F.Cu" : (layer + 1 == layers() ? "B.Cu" : fmt::format("In{}.Cu", layer));
}

void KicadDrawing::keep_clear(const board::Region& copper, int net, std::size_t layer) {
  if (net != ground_net) {
    board::append(taken_[layer], copper);
  }
}

void KicadDrawing::add_track(const std::vector<Point>& line, double width, int net,
                             std::size_t layer) {
  for (std::size_t k = 1; k < line.size(); ++k) {
    items_ += fmt::format(
        "(segment (start {:.6f} {:.6f}) (end {:.6f} {:.6f}) (width {:.6f}) (layer \"{}\") (net "
        "{}))\n",
        line[k - 1].x, line[k - 1].y, line[k].x, line[k].y, width, name_of(layer), net);
  }
  keep_clear(board::stroke_of(scaled_by(1e-3, {line})[0], 1e-3 * width), net, layer);
}

void KicadDrawing::add_polygon(const board::Ring& ring, std::size_t layer) {
  items_ +=
      fmt::format("(gr_poly (pts{}) (stroke (width 0) (type solid)) (fill solid) (layer \"{}\"))\n",
                  points_text(ring), name_of(layer));
}

void KicadDrawing::add_via(Point at, int net) {
  items_ += fmt::format(
      "(via (at {:.6f} {:.6f}) (size 0.6) (drill 0.3) (layers \"F.Cu\" \"B.Cu\") (net {}))\n", at.x,
      at.y, net);
  for (std::size_t layer = 0; layer < layers(); ++layer) {
    keep_clear(board::stroke_of({1e-3 * at}, 0.6e-3), net, layer);
  }
}

void KicadDrawing::add_part(const std::string& reference,
                            const std::vector<std::pair<Point, int>>& pads, Point size) {
  items_ += fmt::format(
      R"((footprint "own:part" (layer "F.Cu") (at 0 0) (property "Reference" "{}"))", reference);
  for (std::size_t k = 0; k < pads.size(); ++k) {
    const auto [at, net] = pads[k];
    items_ += fmt::format(
        "\n(pad \"{}\" smd rect (at {:.6f} {:.6f}) (size {:.6f} {:.6f}) (layers \"F.Cu\") (net "
        "{}))",
        k + 1, at.x, at.y, size.x, size.y, net);
    keep_clear(scaled_by(1e-3, board::Bounds{at - 0.5 * size, at + 0.5 * size}.region()), net, 0);
  }
  items_ += ")\n";
}

void KicadDrawing::add_ground(const board::Region& area, std::size_t layer, double clearance) {
  const board::Region fill = board::without(
      scaled_by(1e-3, area), board::rounded_out(board::united(taken_[layer]), 1e-3 * clearance));
  items_ += fmt::format("(zone (net 1) (layer \"{}\") (filled_areas_thickness no) (fill yes)",
                        name_of(layer));
  for (const board::Region& island : board::islands_of(fill)) {
    const board::Region rings = scaled_by(1e3, island);
    std::string points;
    for (const board::Ring& ring : rings) {
      points += points_text(ring) + points_text({ring[0], rings[0][0]});
    }
    items_ += fmt::format("\n(filled_polygon (layer \"{}\") (pts{}))", name_of(layer), points);
  }
  items_ += ")\n";
}

std::string KicadDrawing::text() const {
  std::string table;
  std::string stackup;
  for (std::size_t layer = 0; layer < layers(); ++layer) {
    table += fmt::format(" ({} \"{}\" signal)", layer + 1 == layers() ? 31 : layer, name_of(layer));
    stackup += fmt::format("\n(layer \"{}\" (type \"copper\") (thickness 0.018))", name_of(layer));
    if (layer < laminates_.size()) {
      stackup += fmt::format(
          "\n(layer \"dielectric {}\" (type \"core\") (thickness {:.4f}) (epsilon_r 4.4) "
          "(loss_tangent 0.02))",
          layer + 1, laminates_[layer]);
    }
  }
  return fmt::format(R"((kicad_pcb (version 20240108)
(layers{} (44 "Edge.Cuts" user))
(setup (stackup{}))
(net 0 "") (net 1 "GND") (net 2 "RF") (net 3 "SDA") (net 4 "VCC")
(gr_rect (start 0 0) (end {:.6f} {:.6f}) (stroke (width 0.05) (type default)) (fill none) (layer "Edge.Cuts"))
{})
)",
                     table, stackup, sides_.x, sides_.y, items_);
}

KicadScenario kicad_scenario(Random& random) { return KicadDesigner(random).design(); }

Board kicad_board(const std::string& text, const std::string& settings) {
  struct File {
    std::filesystem::path path =
        std::filesystem::temp_directory_path() / fmt::format("creepwave_{}.kicad_pcb", getpid());
    ~File() {
      std::error_code error;
      std::filesystem::remove(path, error);
    }
  } const file;
  std::ofstream(file.path) << text;
  return Board::parse(file.path.string() + ',' + settings);
}

Board whole_kicad_board(const std::string& text, const std::string& feed) {
  kicad::Reading reading = kicad::read_artwork(text);
  const kicad::Connections connections = kicad::connect(reading.artwork, feed, "");
  return Board::from_toml(
      board::written(unsimplified(reading.artwork, connections.gaps, connections.ports)));
}

}  // namespace creepwave::testing
