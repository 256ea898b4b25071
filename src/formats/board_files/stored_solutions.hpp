#pragma once

#include <string>
#include <string_view>

#include "antennas/board/solved_board.hpp"

namespace creepwave::board {

/// All that is solved so far, as this build holds it.
std::string stored_solutions(const SolvedBoard& board);

/// They only save time. So those of another solver, or of other cells, are passed over, and so are
/// damaged ones.
void restore_solutions(std::string_view stored, const SolvedBoard& board);

}  // namespace creepwave::board
