#include "antennas/board/board_antenna.hpp"

#include <fmt/format.h>

#include <numeric>

#include "antennas/board/board_scatterer.hpp"
#include "antennas/board/placement_rules.hpp"
#include "antennas/orientation.hpp"
#include "creepwave/board.hpp"

namespace creepwave {
namespace board {
namespace {

/// Whether the metal at the two ends of its one port is one piece.
bool is_closed(const SolvedBoard& board) {
  const Surface& surface = board.outline();
  Surface open = surface;
  std::vector<std::size_t> ends;
  for (Seam& seam : open.seams) {
    const auto is_port = [&](const Seam::Member& own) {
      return surface.cells[own.cell].face.gap == 0;
    };
    if (std::erase_if(seam.members, is_port) > 0 && !seam.members.empty()) {
      ends.push_back(seam.members.front().cell);
    }
  }
  const Unknowns unknowns(open, std::vector<Counts>(open.cells.size(), {1, 1}));
  const auto is_apart = [&](std::size_t cell) {
    return unknowns.pieces()[cell] != unknowns.pieces()[ends.front()];
  };
  return board.layout().ports == 1 && std::ranges::none_of(ends, is_apart);
}

std::array<Vector3, 8> local_corners(const BoardState& state) {
  const auto [low, high] = state.solved->box();
  std::array<Vector3, 8> corners;
  for (std::size_t k = 0; k < corners.size(); ++k) {
    corners[k] = state.axes.offset_of(
        {k % 2 == 0 ? low.x : high.x, k / 2 % 2 == 0 ? low.y : high.y, k < 4 ? low.z : high.z});
  }
  return corners;
}

AntennaTraits traits_of_board(const BoardState& state) {
  const SolvedBoard& board = *state.solved;
  const Layout& layout = board.layout();
  AntennaTraits traits{.name = state.name,
                       .identity = state.source,
                       .is_closed = is_closed(board),
                       .has_lumped_loads = layout.gaps.size() > layout.ports,
                       .has_sheets = true,
                       .least_detail = 2e-3 * board.box().diagonal(),
                       .default_tolerance = board_options.tolerance,
                       .tightest_tolerance = 1e-3,
                       .loosest_tolerance = 1e-1,
                       .feed_voltages = std::vector<Complex>(layout.ports, 1),
                       .warnings = layout.warnings};
  for (const Vector3 corner : local_corners(state)) {
    traits.identity += fmt::format(" {} {} {}", corner.x, corner.y, corner.z);
    traits.reach = std::max(traits.reach, length_of(corner));
  }
  // A track has two edges, and a wave on a substrate is slower by about this.
  const double slowing = layout.dielectrics.empty() ? 1 : 1.7;
  for (const Seam& seam : board.outline().seams) {
    const auto [cell, side, is_reversed] = seam.members.front();
    traits.length +=
        seam.is_edge() ? slowing / 2 * length_of(board.outline().cells[cell].step_of(side)) : 0;
  }
  traits.length = std::max(traits.length, slowing * board.box().diagonal());
  for (const Gap& gap : layout.gaps) {
    if (const double product = gap.inductance * gap.capacitance;
        product > 0 && std::isfinite(product)) {
      traits.circuit_resonances.push_back(1 / (2 * std::numbers::pi * std::sqrt(product)));
    }
  }
  return traits;
}

class BoardModel final : public AntennaModel {
 public:
  explicit BoardModel(const BoardState& state)
      : AntennaModel(traits_of_board(state)), state_(state) {}

  /// Other fields are interpolated over its box, so nothing else may stand in that.
  [[nodiscard]] Nearest nearest_to(Vector3 offset) const override {
    const std::array beyond = components(axes_.point_at(offset) - board_->box().middle());
    const auto past = [&](std::size_t axis) {
      return std::max(0.0, std::abs(beyond[axis]) - components(board_->box().sides())[axis] / 2);
    };
    return {length_of(Vector3{past(0), past(1), past(2)}), traits().least_detail};
  }

  [[nodiscard]] bool holds(Vector3 offset) const override {
    const Vector3 point = axes_.point_at(offset);
    const Surface& surface = board_->outline();
    const double resolution = 2e-5 * board_->box().diagonal();
    const auto touches = [&](const Cell& cell) {
      return CellShape(cell).distance_to(point) < resolution;
    };
    const auto encloses = [&](const Prism& own) {
      return own.z[0] < point.z && point.z < own.z[1] && own.polygon.contains(in_plane(point));
    };
    return nearest_to(offset).distance < resolution &&
           (std::ranges::any_of(surface.cells, touches) ||
            std::ranges::any_of(board_->layout().metals, encloses));
  }

  [[nodiscard]] Height height(const BodyShape& body, Point3 place) const override {
    return height_of(board_->layout(), axes_, body, place);
  }

  [[nodiscard]] std::vector<std::vector<std::array<double, 3>>> outline() const override {
    std::vector<std::vector<std::array<double, 3>>> lines;
    for (const Prism& metal : board_->layout().metals) {
      for (const Ring& ring : metal.polygon.rings) {
        auto& line = lines.emplace_back();
        for (std::size_t k = 0; k <= ring.size(); ++k) {
          line.push_back(components(axes_.offset_of(at_height(ring[k % ring.size()], metal.z[1]))));
        }
      }
    }
    return lines;
  }

  [[nodiscard]] std::shared_ptr<const AntennaModel> grounded() const override {
    Box box;
    for (const Vector3 corner : local_corners(state_)) {
      box.take(corner);
    }
    BoardState moved = state_;
    moved.axes.origin = axes_.origin - grounded_origin(box.low, box.high, traits().reach);
    return moved.axes.origin == axes_.origin ? nullptr : board_model(moved);
  }

  [[nodiscard]] std::vector<std::string> check(const BodyResponse& body,
                                               Point3 place) const override {
    return check_placement(*board_, axes_, body, place);
  }

  /// A body's matrix for so many takes about 1 GB on its way.
  [[nodiscard]] std::shared_ptr<const FieldBasis> basis(
      const Surroundings& surroundings, double log_accuracy,
      const std::function<double(Vector3)>& distance) const override {
    return std::make_shared<const FieldGrid>(
        board_->box(), axes_,
        FieldGrid::Request{surroundings.wavenumber, log_accuracy, distance, 2700, true});
  }
  /// These are sources alone, and so cost no matrix.
  [[nodiscard]] std::shared_ptr<const FieldBasis> basis_with_charges(
      const Surroundings& surroundings, double log_accuracy,
      const std::function<double(Vector3)>& distance) const override {
    return std::make_shared<const FieldGrid>(
        board_->box(), axes_,
        FieldGrid::Request{surroundings.wavenumber, log_accuracy, distance, 16000, false});
  }

  [[nodiscard]] std::shared_ptr<const AntennaMesh> mesh(double wavenumber, double /*tolerance*/,
                                                        double /*longest*/,
                                                        int threads) const override {
    return BoardMesh::first(board_, wavenumber, axes_, threads);
  }

 private:
  BoardState state_;
  const std::shared_ptr<const SolvedBoard>& board_ = state_.solved;
  const Axes& axes_ = state_.axes;
};

}  // namespace
}  // namespace board

std::shared_ptr<const AntennaModel> board_model(const BoardState& state) {
  return std::make_shared<const board::BoardModel>(state);
}

PlacedAntenna::PlacedAntenna(const Board& board, Point3 place)
    : model_(board_model(state_of(board))), place_(place) {}

}  // namespace creepwave
