#pragma once

#include <string>

#include "antennas/board/layout/layout.hpp"

namespace creepwave::board {

/// The text of a file that gives the same layout, to a picometre.
std::string written(const Layout& layout);

}  // namespace creepwave::board
