#pragma once

#include "antennas/board/meshing/arrangement.hpp"
#include "antennas/board/meshing/surface.hpp"

namespace creepwave::board {

/// The edges on each level and round each slab, cut to the size of their cells. Each level has its
/// own, but all agree where upright metal joins them.
class Levels {
 public:
  /// The stack must outlive it.
  Levels(const Stack& stack, double resolution, CellSizes sizes);
  Levels(const Levels&) = delete;
  Levels& operator=(const Levels&) = delete;

  [[nodiscard]] const Arrangement& on(std::size_t level) const { return levels_[level]; }
  [[nodiscard]] const Arrangement& walls_of(std::size_t slab) const { return walls_[slab]; }
  [[nodiscard]] double size_at(Vector3 place) const;

 private:
  struct Corner {
    Vector3 place;
    double size;
  };

  [[nodiscard]] Arrangement outline_slab(std::size_t slab);
  [[nodiscard]] Arrangement outline_level(std::size_t level);
  void find_corners(std::size_t level);
  /// The edges of metal nearby, under which charge gathers.
  [[nodiscard]] std::vector<Segment> shadows_on(std::size_t level) const;
  [[nodiscard]] std::vector<int> cuts_of(const Segment& segment, std::span<const double> heights);
  [[nodiscard]] std::vector<int> cuts_of_feet();

  const Stack& stack_;
  CellSizes sizes_;
  Vertices vertices_;
  std::vector<Arrangement> slabs_;
  std::vector<Arrangement> walls_;
  std::vector<Arrangement> levels_;
  std::vector<Corner> corners_;
};

/// Whether two edges that leave a point by these steps make a corner, and no mere bend of a curve.
inline bool is_corner(Vector3 first, Vector3 second) {
  return dot(first, second) > -0.87 * length_of(first) * length_of(second);
}

}  // namespace creepwave::board
