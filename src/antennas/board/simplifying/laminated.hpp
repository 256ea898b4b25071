#pragma once

#include "antennas/board/simplifying/plain_board.hpp"

namespace creepwave::board {

/// The prisms of a plain board, tidied. Laminates of a like permittivity become one.
Layout laminated(const Artwork& artwork, const PlainBoard& board, std::span<const Gap> gaps,
                 std::size_t ports, Roughness roughness);

}  // namespace creepwave::board
