#include "creepwave/board.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "commands/board_plot.hpp"
#include "commands/commands.hpp"
#include "creepwave/quantity.hpp"
#include "inputs/accuracy.hpp"
#include "options/named_file.hpp"
#include "output/report.hpp"

namespace creepwave::cli {
namespace {

std::vector<OptionGroup> board_command_options() {
  OptionGroup files = file_options();
  files.options.front().help =
      "Write the board as it will be solved, as .toml; or the rows, as .csv, .json or .npy";
  return {
      {"Board",
       {{.name = "board",
         .value_name = "FILE",
         .help = "FILE.toml, also without the option's name, with any of its ,SYMBOL=VALUE; or "
                 "FILE.kicad_pcb,feed=AE1.1 with any of ,part=L1/2.7nH+C3/open ,ground=NET "
                 ",substrate-eps=4.4 "
                 ",substrate-tand=0.02. feed=C1.1:C1.2 is between two pads, and + joins several",
         .arity = Arity::positional,
         .refers = Refers::antenna},
        {"freq", "FREQUENCY",
         "Solve it in free space, and show the mesh that meets the tolerance there (default: "
         "the first mesh, unsolved)"},
        {.name = "copper",
         .value_name = "",
         .help =
             "Show a KiCad board's copper as it is read, before it is simplified. It needs no feed",
         .arity = Arity::flag}}},
      accuracy_options(false, DefaultTolerance::of_board),
      files};
}

/// The cells of one kind between two heights.
struct BoardPart {
  double area = 0;
  std::size_t cells = 0;
  std::size_t unknowns = 0;
};

double area_of(const BoardCell& cell) {
  const auto& corners = cell.corners;
  double square = 0;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const auto across = [&](std::size_t a, std::size_t b) {
      return (corners[2][a] - corners[0][a]) * (corners.back()[b] - corners[1][b]);
    };
    square += std::pow(across(axis, (axis + 1) % 3) - across((axis + 1) % 3, axis), 2);
  }
  return std::sqrt(square) / 2;
}

int show_copper(Arguments& arguments) {
  if (arguments.has("freq")) {
    throw InputError("--copper solves nothing, and so takes no --freq");
  }
  const std::string path = named_file(*arguments.find_spec("board"), arguments.text("board"));
  const KicadCopper copper = read_kicad_copper(path.empty() ? arguments.text("board") : path);
  std::ranges::for_each(copper.warnings, warn);
  Column names{"layer", Column::Kind::label};
  std::ranges::transform(copper.layers, std::back_inserter(names.labels), &CopperLayer::name);
  Report report(arguments, {names, {"z_m"}, {"area_m2"}}, {copper.layers.size()}, [&]() -> Plot {
    return {{"area_m2"}, [&](const PlotData& /*data*/) { return copper_figure(copper.layers); }};
  });
  report.write(copper.layers.size(), [&](std::size_t k, Row& row) {
    row.add(k, copper.layers[k].z, copper.layers[k].area);
  });
  return report.finish();
}

int run_board(Arguments& arguments) {
  if (arguments.all("board").size() != 1) {
    throw InputError("name one board; write `creepwave board watch.toml --plot watch.png`");
  }
  if (arguments.has("copper")) {
    return show_copper(arguments);
  }
  const Board board = Board::parse(arguments.text("board"));
  std::ranges::for_each(board.warnings(), warn);
  const Options options = read_accuracy(arguments);
  const std::vector<BoardCell> cells =
      arguments.has("freq") ? board.solve(arguments.read("freq", parse_frequency), options)
                            : board.first_mesh();
  std::map<std::tuple<double, double, BoardCell::Kind>, BoardPart> parts;
  for (const BoardCell& cell : cells) {
    const auto [low, high] = std::minmax(cell.corners.front()[2], cell.corners[2][2]);
    BoardPart& part = parts[{low, high, cell.kind}];
    part = {part.area + area_of(cell), part.cells + 1, part.unknowns + cell.unknowns};
  }
  const std::vector rows(parts.begin(), parts.end());
  Report report(arguments,
                {{"part", Column::Kind::label, {"metal", "port", "load", "dielectric"}},
                 {"z_m"},
                 {"top_z_m"},
                 {"area_m2"},
                 {"cells", Column::Kind::integer},
                 {"unknowns", Column::Kind::integer}},
                {rows.size()},
                [&]() -> Plot {
                  return {{"cells"}, [&](const PlotData& /*data*/) {
                            return mesh_figure(board.name(), cells);
                          }};
                },
                1, {}, {"toml", board.to_toml()});
  report.write(rows.size(), [&](std::size_t k, Row& row) {
    const auto& [low, high, kind] = rows[k].first;
    row.add(static_cast<int>(kind), low, high, rows[k].second.area, rows[k].second.cells,
            rows[k].second.unknowns);
  });
  return report.finish();
}

}  // namespace

constinit const Command board_command{
    "board", "A printed board's copper, ports and mesh, as they are solved",
    R"(  creepwave board watch.toml --plot watch.png
  The mesh that 2.45 GHz needs, with a longer arm:
    creepwave board watch.toml,arm=23mm --freq 2.45GHz --plot mesh.png
  The same board with its symbols worked out:
    creepwave board watch.toml,arm=23mm --output longer.toml
  A KiCad board as it is read; and as it is simplified, in a file to add to:
    creepwave board watch.kicad_pcb --copper --plot copper.png
    creepwave board watch.kicad_pcb,feed=AE1.1 --output simplified.toml)",
    board_command_options, run_board};

}  // namespace creepwave::cli
