#include "commands/board_plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "options/named_file.hpp"
#include "text/number.hpp"

namespace creepwave::cli {
namespace {

using Corner = std::array<double, 3>;

bool lies_at(const BoardCell& cell, double z) {
  return std::ranges::all_of(cell.corners, [z](const Corner& corner) { return corner[2] == z; });
}

/// From the top down. They have metal, unless `with_dielectrics`.
std::vector<double> levels_of(std::span<const BoardCell> cells, bool with_dielectrics) {
  std::set<double> levels;
  for (const BoardCell& cell : cells) {
    if (lies_at(cell, cell.corners.front()[2]) &&
        (with_dielectrics || cell.kind != BoardCell::Kind::dielectric)) {
      levels.insert(cell.corners.front()[2]);
    }
  }
  return {levels.rbegin(), levels.rend()};
}

/// In mm, with room round the board.
Panel board_panel(const std::string& title, std::span<const BoardCell> cells, double z) {
  std::array<Interval, 2> ranges{{{HUGE_VAL, -HUGE_VAL}, {HUGE_VAL, -HUGE_VAL}}};
  for (const BoardCell& cell : cells) {
    for (std::size_t k = 0; k < 2 * cell.corners.size(); ++k) {
      const double own = 1e3 * cell.corners[k / 2][k % 2];
      ranges[k % 2] = {std::min(ranges[k % 2].low, own), std::max(ranges[k % 2].high, own)};
    }
  }
  const double longest = std::max(ranges[0].length(), ranges[1].length());
  for (Interval& range : ranges) {
    const double margin = std::max(0.03 * longest, (0.4 * longest - range.length()) / 2);
    range = {range.low - margin, range.high + margin};
  }
  return {.title = fmt::format("{}, z = {:.6g} mm", title, 1e3 * z),
          .x = {.label = "x (mm)", .range = ranges[0]},
          .y = {.label = "y (mm)", .range = ranges[1]},
          .is_map = true};
}

/// NaN parts one from the next.
void add_outline(const BoardCell& cell, Curve& curve) {
  for (std::size_t k = 0; k <= cell.corners.size() + 1; ++k) {
    const Corner& corner = cell.corners[k % cell.corners.size()];
    curve.x.push_back(k > cell.corners.size() ? NAN : 1e3 * corner[0]);
    curve.y.push_back(k > cell.corners.size() ? NAN : 1e3 * corner[1]);
  }
}

void add_cells(std::span<const BoardCell> cells, double z, Panel& panel) {
  using Style = Curve::Style;
  // By BoardCell::Kind; then the metal and the gaps that are upright; and all the cells' sides.
  std::array<Curve, 7> curves{{{"copper", Style::area, 4},
                               {"port", Style::area, 1},
                               {"load", Style::area, 2},
                               {"dielectric", Style::area, 5},
                               {"via or wall", Style::box, 1},
                               {"upright port or load", Style::box, 0},
                               {"cells", Style::outline}}};
  for (const BoardCell& cell : cells) {
    const bool touches =
        std::ranges::any_of(cell.corners, [z](const Corner& corner) { return corner[2] == z; });
    if (lies_at(cell, z)) {
      add_outline(cell, curves[static_cast<std::size_t>(cell.kind)]);
      add_outline(cell, curves.back());
    } else if (touches && cell.kind != BoardCell::Kind::dielectric) {
      add_outline(cell, curves[cell.kind == BoardCell::Kind::metal ? 4 : 5]);
    }
  }
  for (const std::size_t k : {3, 0, 1, 2, 6, 4, 5}) {
    if (!curves[k].x.empty()) {
      panel.curves.push_back(curves[k]);
    }
  }
}

/// The decibels of the density, at the middles of a panel's pixels.
Image current_image(
    const Panel& panel, double z,
    const std::function<std::vector<SurfaceCurrent>(std::span<const Corner>)>& currents_at) {
  Image image{panel.x.range, panel.y.range, 420};
  std::vector<Corner> points;
  for (std::size_t k = 0; k < image.side * image.side; ++k) {
    const auto place = [&](Interval range, std::size_t pixel) {
      return 1e-3 * (range.low + range.length() * (static_cast<double>(pixel) + 0.5) /
                                     static_cast<double>(image.side));
    };
    points.push_back({place(image.x, k % image.side), place(image.y, k / image.side), z});
  }
  for (const auto& [density, error] : currents_at(points)) {
    image.pixels.push_back(static_cast<float>(
        10 * std::log10(std::norm(density[0]) + std::norm(density[1]) + std::norm(density[2]))));
  }
  return image;
}

/// The same for all. The edges alone are higher.
void set_current_scale(Figure& figure) {
  constexpr double depth = 40;
  std::vector<float> levels{0};
  for (const Panel& panel : figure) {
    std::ranges::copy_if(panel.image.pixels, std::back_inserter(levels),
                         [](float own) { return std::isfinite(own); });
  }
  std::ranges::sort(levels);
  const double top = 5 * std::ceil(levels[levels.size() - 1 - levels.size() / 500] / 5);
  for (Panel& panel : figure) {
    panel.colour = {.label = "Surface current for 1 W (dB A/m)", .range = {top - depth, top}};
  }
}

}  // namespace

Figure mesh_figure(const std::string& name, std::span<const BoardCell> cells) {
  Figure figure;
  for (const double z : levels_of(cells, true)) {
    add_cells(cells, z, figure.emplace_back(board_panel(name, cells, z)));
  }
  if (figure.empty()) {
    throw InputError("the board has nothing that lies flat, and so no picture");
  }
  return figure;
}

Figure copper_figure(std::span<const CopperLayer> layers) {
  BoardCell all;
  for (const CopperLayer& layer : layers) {
    for (const auto& ring : layer.rings) {
      std::ranges::for_each(ring, [&](const auto& at) {
        all.corners.push_back({at[0], at[1], 0});
      });
    }
  }
  if (all.corners.empty()) {
    throw InputError("the board has no copper, and so no picture");
  }
  Figure figure;
  for (const CopperLayer& layer : layers) {
    // One path, which goes back to its start after each ring, so that holes stay empty.
    Curve curve{"", Curve::Style::area, 4};
    for (const auto& ring : layer.rings) {
      for (std::size_t k = 0; k <= ring.size() + 1; ++k) {
        const auto [x, y] = k > ring.size() ? layer.rings[0][0] : ring[k % ring.size()];
        curve.x.push_back(1e3 * x);
        curve.y.push_back(1e3 * y);
      }
    }
    if (!curve.x.empty()) {
      figure.emplace_back(board_panel(layer.name, {&all, 1}, layer.z)).curves.push_back(curve);
    }
  }
  return figure;
}

Plot current_plot(const Arguments& arguments, const AntennaSetting& setting,
                  const Options& options) {
  if (!setting.tx.has_board() || setting.frequencies.size() * setting.tx.size() > 1) {
    throw InputError("--chart current is for a board, at one frequency and one place");
  }
  const auto draw = [&arguments, &setting, options](const PlotData& /*data*/) {
    const AntennaArray array = setting.tx[0];
    const double frequency = setting.frequencies[0].value;
    Figure figure;
    for (std::size_t k = 0; k < array.antennas().size(); ++k) {
      const std::string text = arguments.all("tx")[k];
      const std::vector<BoardCell> cells =
          array.antennas()[k].is_board()
              ? Board::parse(text.substr(0, find_place(text))).first_mesh()
              : std::vector<BoardCell>();
      for (const double z : levels_of(cells, false)) {
        Panel& panel = figure.emplace_back(board_panel(
            fmt::format("{}, {}", array.antennas()[k].name(), text::format_frequency(frequency)),
            cells, z));
        panel.image = current_image(panel, z, [&](std::span<const Corner> points) {
          return surface_current(setting.body, array, k, frequency, points, options).value;
        });
      }
    }
    set_current_scale(figure);
    return figure;
  };
  return {{"efficiency"}, draw};
}

}  // namespace creepwave::cli
