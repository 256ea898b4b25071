#include "antennas/board/board_antenna.hpp"
#include "antennas/board/field_grid.hpp"
#include "antennas/board/integrals/cell_kernels.hpp"
#include "antennas/board/integrals/volume.hpp"
#include "boards/feeds.hpp"

namespace creepwave::testing {
namespace {

/// The integral of 1 / R over a rectangle, and the solid angle of it, from over one of its corners.
std::array<double, 2> over_corner(double a, double b, double z) {
  const double angle = z == 0 ? 0 : std::atan(a * b / (z * std::hypot(a, b, z)));
  return {a * std::asinh(b / std::hypot(a, z)) + b * std::asinh(a / std::hypot(b, z)) - z * angle,
          angle};
}

TEST(BoardIntegrals, AWarpedCellHasThePotentialAndTheSolidAngleOfItsRectangle) {
  Random random(11);
  for (int trial = 0; trial < 20; ++trial) {
    const double width = random.log_uniform(0.02, 50);
    board::Cell cell{{{{0, 0, 0}, {1, 0, 0}, {0, width, 0}, {1, width, 0}}}};
    for (board::Warp& warp : cell.warps) {
      warp = board::Warp::with_ends(random.chance(0.5) ? 0 : 1, random.chance(0.3) ? 0.25 : 1);
    }
    const board::CellRule rule(cell, board::Counts{7, 7});
    board::Targets targets;
    targets.add(rule);
    for (int k = 0; k < 30; ++k) {
      targets.coordinates[0].push_back(random.uniform(-1, 2));
      targets.coordinates[1].push_back(width * random.uniform(-1, 2));
      targets.coordinates[2].push_back(std::min(1.0, width) * random.log_uniform(1e-3, 10));
    }
    const auto kernels = board::cell_kernels(cell, rule, targets, 0, 11);
    for (std::size_t k = 0; k < targets.size(); ++k) {
      const auto [x, y, z] = targets[k];
      std::array<double, 2> exact{};
      for (std::size_t corner = 0; corner < 4; ++corner) {
        const auto [potential, angle] =
            over_corner(corner % 2 == 0 ? x : 1 - x, corner < 2 ? y : width - y, z);
        exact = {exact[0] + potential / (4 * pi), exact[1] - angle / (4 * pi)};
      }
      std::array<double, 2> found{};
      for (std::size_t node = 0; node < rule.nodes.size(); ++node) {
        const auto at = [&](const RealMatrix& own) {
          return rule.weights[node] *
                 own(static_cast<Eigen::Index>(k), static_cast<Eigen::Index>(node));
        };
        found = {found[0] + at(kernels[0]) * rule.nodes[node].area(), found[1] + at(kernels[2])};
      }
      // This much is a fixed part of every board's error.
      EXPECT_NEAR(found[0] / exact[0], 1, 3e-4) << trial << " " << k;
      EXPECT_NEAR(found[1], exact[1], 3e-4) << trial << " " << k;
    }
  }
}

double flat_metal_area(const std::vector<BoardCell>& cells) {
  double sum = 0;
  for (const BoardCell& cell : cells) {
    board::Ring ring;
    for (const auto& [x, y, z] : cell.corners) {
      ring.push_back({1e3 * x, 1e3 * y});
    }
    EXPECT_GE(board::area_of(ring), 0);
    sum += cell.kind == BoardCell::Kind::metal ? board::area_of(ring) : 0;
  }
  return sum;
}

TEST(BoardIntegrals, TheNodesInATriangularColumnLieOnItsSheets) {
  Random random(3);
  for (int trial = 0; trial < 200; ++trial) {
    const auto corner = [&] {
      return Vector3{random.uniform(-0.02, 0.02), random.uniform(-0.02, 0.02), 0};
    };
    const Vector3 apex = corner();
    board::Surface surface;
    surface.columns.push_back({{{corner(), corner(), apex, apex}, {.ahead = 1}}, 1e-3, 1});
    const board::VolumeRule rule(
        surface, 1,
        [](const board::Cell& /*cell*/) {
          return std::array{4.0, 4.0};
        },
        1);
    for (const auto& [cell, own] : rule.sheets) {
      for (const board::Cell::Mapped& node : own.nodes) {
        ASSERT_LT(board::CellShape(cell).distance_to(node.place), 1e-12) << trial;
      }
    }
  }
}

TEST(BoardMesh, CellsCoverTheUnionOfRandomSheets) {
  Random random(13);
  for (int trial = 0; trial < 200; ++trial) {
    // Whole millimetres make many edges coincide, and let squares be counted.
    std::array<std::array<bool, 12>, 12> covered{};
    BoardDrawing drawing = strip_dipole(6, 1);
    for (std::size_t count = 3 + random.below(8); count > 0; --count) {
      const std::array low{random.below(8), random.below(8)};
      const std::array high{low[0] + 1 + random.below(4), low[1] + 1 + random.below(4)};
      const auto at = [](std::size_t own) { return 2.0 + static_cast<double>(own); };
      drawing.add_metal(rectangle(at(low[0]), at(low[1]), at(high[0]), at(high[1])), {0, 0});
      for (std::size_t i = low[0]; i < high[0]; ++i) {
        std::fill(&covered[i][low[1]], &covered[i][high[1]], true);
      }
    }
    drawing.add_dielectric(rectangle(-1, -4, 9, 10), {-0.3, 0}, "eps=3");
    double expected = 5;
    for (const auto& row : covered) {
      expected += static_cast<double>(std::ranges::count(row, true));
    }
    const double angle = random.uniform(0, pi);
    EXPECT_NEAR(flat_metal_area(drawing.board(angle).first_mesh()), expected, 1e-3)
        << drawing.text(angle);
  }
}

TEST(SolvedBoards, NoDigitDependsOnTheThreadsOrOnWhatWasAskedBefore) {
  BoardDrawing drawing = strip_dipole(40, 2);
  drawing.add_dielectric(rectangle(-3, -21, 3, 21), {-1, 0}, "eps=3");
  const Complex alone = ohms(port_of(drawing.board(), 2.8e9, {.tolerance = 5e-2, .threads = 1}));
  const Board board = drawing.board();
  static_cast<void>(board.solve(2.7e9, {.tolerance = 1e-2, .threads = 2}));
  EXPECT_EQ(ohms(port_of(board, 2.8e9, {.tolerance = 5e-2, .threads = 2})), alone);
}

std::size_t solved_bands(const Board& board) {
  return std::ranges::count_if(state_of(board).solved->roots(),
                               [](const auto* rung) { return rung->is_solved.load(); });
}

TEST(SolvedBoards, AreSharedByCopiesAndKeptInTheirState) {
  std::string state;
  Complex impedance;
  {
    const Board board = strip_dipole(50, 2).board();
    impedance = ohms(port_of(board.turned(0.3, 0.2), 2.6e9));
    EXPECT_EQ(solved_bands(board), 1);
    EXPECT_EQ(solved_bands(strip_dipole(50, 2).board()), 1);
    state = board.turned(0.3, 0.2).serialise();
  }
  EXPECT_EQ(solved_bands(strip_dipole(50, 2).board()), 0);
  {
    const Board restored = Board::deserialise(state);
    EXPECT_EQ(solved_bands(restored), 1);
    EXPECT_EQ(restored, strip_dipole(50, 2).board().turned(0.3, 0.2));
    EXPECT_EQ(ohms(port_of(restored, 2.6e9)), impedance);
  }
  state[state.size() - 100] ^= 1;
  const Board damaged = Board::deserialise(state);
  EXPECT_EQ(solved_bands(damaged), 0);
  EXPECT_EQ(ohms(port_of(damaged, 2.6e9)), impedance);
  EXPECT_THROW(Board::deserialise(state.substr(0, 200)), InputError);
}

TEST(BoardField, ABoardThatIsLongForItsHeightHasAGrid) {
  const std::function<double(Vector3)> height = [](Vector3 /*offset*/) { return 2e-3; };
  const board::FieldGrid grid({{0, 0, 0}, {0.1, 0.004, 0}}, {}, {20, 6, height, 16000, false});
  EXPECT_GT(grid.nodes().size(), 200);
}

}  // namespace
}  // namespace creepwave::testing
