#include "creepwave/board.hpp"

#include "creepwave/kicad.hpp"
#include "jobs.hpp"
#include "module.hpp"
#include "text.hpp"
#include "warnings.hpp"

namespace creepwave::python {
namespace {

/// A large KiCad board takes seconds, so this can be interrupted.
Board parse_board(const nb::bytes& bytes) {
  const std::string text(from_bytes(bytes));
  std::optional<Board> board;
  Jobs(1).run(1, [&](std::size_t /*job*/, int /*inner*/) { board = Board::parse(text); });
  return *std::move(board);
}

std::vector<BoardCell> solve_board(const Board& board, double frequency, double tolerance,
                                   int threads) {
  std::vector<BoardCell> cells;
  Jobs(threads).run(1, [&](std::size_t /*job*/, int inner) {
    cells = board.solve(frequency, {.tolerance = tolerance, .threads = inner});
  });
  return cells;
}

/// Each point has three coordinates, and gets three densities.
Warnings fill_surface_current(const AnyBody& body, const AntennaArray& array, std::size_t antenna,
                              double frequency, const Input<double>& places, double tolerance,
                              int threads, const Output<Complex>& densities,
                              const Output<double>& errors) {
  const std::vector<double> coordinates = to_vector(places);
  std::vector<std::array<double, 3>> points(coordinates.size() / 3);
  for (std::size_t k = 0; k < coordinates.size(); ++k) {
    points[k / 3][k % 3] = coordinates[k];
  }
  WarningLog log;
  Jobs(threads).run(1, [&](std::size_t job, int inner) {
    const std::vector<SurfaceCurrent> found =
        log.take(job, surface_current(body, array, antenna, frequency, points,
                                      {.tolerance = tolerance, .threads = inner}));
    for (std::size_t k = 0; k < coordinates.size(); ++k) {
      densities[k] = found[k / 3].density[k % 3];
      errors[k / 3] = found[k / 3].error;
    }
  });
  return log.gathered();
}

}  // namespace

void bind_board(nb::module_& module) {
  nb::class_<BoardCell>(module, "BoardCell")
      .def_prop_ro("kind", [](const BoardCell& cell) { return static_cast<int>(cell.kind); })
      .def_ro("corners", &BoardCell::corners)
      .def_ro("unknowns", &BoardCell::unknowns);
  nb::class_<Board>(module, "Board")
      .def_static("from_toml",
                  [](const nb::bytes& text) { return Board::from_toml(from_bytes(text)); })
      .def_static("parse", parse_board)
      .def_static("deserialise",
                  [](const nb::bytes& state) { return Board::deserialise(from_bytes(state)); })
      .def("turned", &Board::turned)
      .def("solve", solve_board)
      .def("first_mesh", &Board::first_mesh)
      .def("serialise", [](const Board& board) { return to_bytes(board.serialise()); })
      .def("equals", [](const Board& board, const Board& other) { return board == other; })
      .def("name", [](const Board& board) { return to_bytes(board.name()); })
      .def("warnings", &Board::warnings)
      .def("to_toml", &Board::to_toml);
  nb::class_<CopperLayer>(module, "CopperLayer")
      .def_ro("name", &CopperLayer::name)
      .def_ro("z", &CopperLayer::z)
      .def_ro("area", &CopperLayer::area)
      .def_ro("rings", &CopperLayer::rings);
  nb::class_<KicadCopper>(module, "KicadCopper")
      .def_ro("layers", &KicadCopper::layers)
      .def_ro("warnings", &KicadCopper::warnings);
  module.def("read_kicad_copper", [](const nb::bytes& path) {
    return read_kicad_copper(std::string(from_bytes(path)));
  });
  module.def("surface_current", fill_surface_current);
}

}  // namespace creepwave::python
