#pragma once

#include "formats/kicad/stackup.hpp"

namespace creepwave::kicad {

struct Reading {
  /// About the middle of its outline, with y upward.
  board::Artwork artwork;
  /// Of what is not read; and of what the stack-up leaves open.
  std::vector<std::string> warnings;
  std::vector<std::string> assumptions;
  /// Why it cannot be solved, though its copper is read.
  std::vector<std::string> faults;
};

/// From the text of a .kicad_pcb file.
Reading read_artwork(std::string_view text, Substrate given = {});

}  // namespace creepwave::kicad
