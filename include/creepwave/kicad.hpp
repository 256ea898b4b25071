#pragma once

// Board::parse takes a KiCad board as an antenna. This gives its copper before that simplifies it.

#include <array>
#include <string>
#include <vector>

namespace creepwave {

/// In m, along the board's own axes. Holes are not drilled out of it.
struct CopperLayer {
  /// F.Cu, In1.Cu and so on, and B.Cu.
  std::string name;
  double z = 0;
  double area = 0;
  /// Outlines run anticlockwise, and each is followed by its holes, which run clockwise.
  std::vector<std::vector<std::array<double, 2>>> rings;
};

struct KicadCopper {
  /// From the front.
  std::vector<CopperLayer> layers;
  /// What is not read, and what would stop it from being solved.
  std::vector<std::string> warnings;
};

KicadCopper read_kicad_copper(const std::string& path);

}  // namespace creepwave
