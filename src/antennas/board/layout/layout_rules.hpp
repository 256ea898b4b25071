#pragma once

#include "antennas/board/layout/layout.hpp"

namespace creepwave::board {

/// Of all its polygons together.
inline constexpr std::size_t most_corners = 20000;

/// Joins heights that differ only by rounding, and shortens each gap to where it has no other
/// metal. Throws InputError, with the file's line, for what cannot be a board.
Layout tidied(Layout layout);

}  // namespace creepwave::board
