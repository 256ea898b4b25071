#pragma once

// What a simplified board has besides its own file.

#include "antennas/board/simplifying/simplified.hpp"

namespace creepwave::board {

std::string stored_import(const Simplified& simplified);

/// Completes a layout that was read from that file, and returns any rougher copy.
std::optional<Layout> restore_import(std::string_view stored, Layout& layout);

}  // namespace creepwave::board
