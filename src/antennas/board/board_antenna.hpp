#pragma once

#include <memory>
#include <string>

#include "antennas/board/field_grid.hpp"
#include "antennas/model.hpp"

namespace creepwave {

/// What a Board holds.
struct BoardState {
  std::shared_ptr<const board::SolvedBoard> solved;
  board::Axes axes;
  std::string name;
  /// All that it was read from, with no need of any file.
  std::string source;
};

std::shared_ptr<const AntennaModel> board_model(const BoardState& state);

}  // namespace creepwave
