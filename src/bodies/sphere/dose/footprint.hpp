#pragma once

#include <map>

#include "bodies/sphere/dose/near_cells.hpp"

namespace creepwave::sphere {

/// The integral of a map over a cube or a square, as a functional of its blocks' terms.
struct Footprint {
  /// By patch and panel: the integral of each polynomial.
  std::map<std::array<std::size_t, 2>, RealMatrix> moments;

  /// Gauss's rule has so many `nodes` along each side of its cells, which are small near the
  /// antennas. With a `drive`, it leaves out where that one's power flows outward.
  Footprint(const FieldMap& map, const Cube& cube, std::size_t nodes,
            const ComplexColumn* drive = nullptr);
};

}  // namespace creepwave::sphere
