#pragma once

#include <functional>
#include <span>

#include "antennas/board/layout/layout.hpp"
#include "formats/nec/settings.hpp"

namespace creepwave::board {

using MaterialReader = std::function<Material(const std::string&)>;

/// From the text of a file, with new values for its symbols. `tilt` and `turn` may be among those.
Layout read_layout(std::string_view text, std::span<const wires::Setting> settings,
                   const MaterialReader& read_material);

}  // namespace creepwave::board
