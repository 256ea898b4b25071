#pragma once

#include <vector>

#include "antennas/board/meshing/cell.hpp"

namespace creepwave::board {

/// Where cells of metal meet, or one ends.
struct Seam {
  struct Member {
    std::size_t cell;
    std::size_t side;
    /// Whether that side runs against the seam.
    bool is_reversed;
  };

  std::vector<Member> members;

  [[nodiscard]] bool is_edge() const { return members.size() == 1; }
};

/// A part of one dielectric: a cell, from its own height up to `top`. Its medium is ahead.
struct Column {
  Cell base;
  double top;
  /// -1 for the metal in it, which is taken away. Holes would need far more columns.
  double sign;
};

/// The cells on which a board has charge: its metal, and the faces of its dielectrics.
struct Surface {
  /// Those of metal come first.
  std::vector<Cell> cells;
  std::size_t metal_cells = 0;
  std::vector<Seam> seams;
  /// They fill the dielectrics.
  std::vector<Column> columns;
  /// From end to end of each port and load.
  std::vector<Vector3> gap_steps;

  [[nodiscard]] std::array<Vector3, 2> ends_of(const Seam& seam) const {
    const Cell& cell = cells[seam.members.front().cell];
    const auto [from, to] = Cell::ends_of(seam.members.front().side);
    return {cell.corners[from], cell.corners[to]};
  }
};

struct CellSizes {
  /// In m.
  double longest;
  /// At a corner, over the distance from there to any other edge.
  double at_corners;
};

/// Throws InputError if a port or a load is not joined to metal at its two ends alone.
Surface surface_of(const Layout& layout, CellSizes sizes);

}  // namespace creepwave::board
