#include "antennas/board/board_antenna.hpp"
#include "antennas/board/board_scatterer.hpp"
#include "creepwave/board.hpp"
#include "network/mounted.hpp"

namespace creepwave {
namespace {

std::vector<BoardCell> cells_of(const board::Layout& layout, const board::MeshPlan& plan) {
  using Kind = BoardCell::Kind;
  std::vector<BoardCell> found;
  for (std::size_t k = 0; k < plan.orders.size(); ++k) {
    const board::Cell& cell = plan.surface->cells[k];
    const Kind of_gap = cell.face.gap < static_cast<int>(layout.ports) ? Kind::port : Kind::load;
    const Kind of_rest = cell.face.is_metal() ? Kind::metal : Kind::dielectric;
    BoardCell& own = found.emplace_back(BoardCell{
        cell.face.gap == board::Face::none ? of_rest : of_gap,
        {},
        static_cast<std::size_t>(plan.orders[k][0]) * static_cast<std::size_t>(plan.orders[k][1])});
    for (const std::size_t corner : {0, 1, 3, 2}) {
      own.corners.push_back(board::components(cell.corners[corner]));
    }
    own.corners.resize(cell.is_triangle() ? 3 : 4);
  }
  return found;
}

}  // namespace

std::vector<BoardCell> Board::solve(double frequency, const Options& options) const {
  const AnyBody none = AnyBody::none();
  const PlacedAntenna antenna(*this, {});
  check_options(options, {&antenna, 1});
  validate_antenna(none, antenna, frequency);
  const MountedAntenna mounted =
      mount(*shape_of(none).response(frequency, options), antenna, options.tolerance);
  return cells_of(
      state_->solved->layout(),
      dynamic_cast<const board::BoardMesh&>(*mounted.scatterer().mesh()).rung().solution.plan);
}

std::vector<BoardCell> Board::first_mesh() const {
  const board::Layout& layout = state_->solved->layout();
  return cells_of(layout, board::coarsest_plan(layout, 0));
}

}  // namespace creepwave
