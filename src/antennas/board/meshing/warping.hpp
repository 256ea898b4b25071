#pragma once

#include <span>

#include "antennas/board/meshing/cell.hpp"

namespace creepwave::board {

/// The lines and points at which charge is singular, and the warps that crowd toward them.
class Singularities {
 public:
  /// From the strongest to the weakest.
  enum class Kind { edge, corner, fold, junction, dielectric_edge };
  using Line = std::array<Vector3, 2>;

  explicit Singularities(double resolution) : resolution_(resolution) {}

  void add(Kind kind, Line line) { lines_[static_cast<std::size_t>(kind)].push_back(line); }

  /// Warps its sides. A triangle's corners are first turned so that the two sides which meet at its
  /// last are the most alike.
  void warp(Cell& cell) const;

 private:
  /// As Warp::with_ends.
  [[nodiscard]] std::array<double, 2> ends_of(Vector3 from, Vector3 to, bool is_metal) const;

  double resolution_;
  std::array<std::vector<Line>, 5> lines_;
};

double distance_to(std::span<const Singularities::Line> lines, Vector3 point);

}  // namespace creepwave::board
