#pragma once

#include <optional>

#include "antennas/board/simplifying/artwork.hpp"
#include "formats/kicad/s_expression.hpp"

namespace creepwave::kicad {

/// In place of the file's.
struct Substrate {
  std::optional<double> permittivity;
  std::optional<double> loss_tangent;
};

/// Sets the artwork's layers and laminates. Returns what it had to assume.
std::vector<std::string> read_stackup(const Node& file, Substrate given, board::Artwork& artwork);

/// Of a layer, counted from the back: B.Cu, In2.Cu, In1.Cu or F.Cu.
std::string usual_name(std::size_t layer, std::size_t count);

/// The copper layers that an item's (layer) or (layers) names.
std::vector<std::size_t> copper_layers_of(const Node& item, const board::Artwork& artwork);

}  // namespace creepwave::kicad
