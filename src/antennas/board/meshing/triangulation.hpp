#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <utility>

#include "antennas/board/meshing/arrangement.hpp"

namespace creepwave::board {

/// Delaunay's triangles, constrained to the edges of an arrangement. Its tests are exact, on
/// coordinates that are rounded to far below the resolution.
class Triangulation {
 public:
  /// Throws InputError if the edges are too near to one another to be told apart.
  explicit Triangulation(const Arrangement& arrangement);

  /// It must lie clear of the constrained edges, and within their box.
  void insert(int vertex);
  /// Anticlockwise. They cover what the edges enclose, and may cover more.
  [[nodiscard]] std::vector<std::array<int, 3>> triangles() const;
  [[nodiscard]] bool is_constrained(int a, int b) const {
    return constrained_.contains(std::minmax(a, b));
  }

 private:
  using Side = std::pair<int, int>;

  /// Positive if they turn anticlockwise.
  [[nodiscard]] std::int64_t turn(int a, int b, int c) const;
  [[nodiscard]] bool is_in_circle(int a, int b, int c, int d) const;
  [[nodiscard]] bool do_cross(Side first, Side second) const;
  void add(int a, int b, int c);
  void remove(int a, int b, int c);
  /// Returns the other diagonal, which takes its place.
  Side flip(Side side);
  void restore_delaunay(std::vector<Side> sides);
  void constrain(Side side);

  const Vertices& vertices_;
  Point2 centre_;
  double unit_ = 0;
  /// The corners of the frame round all have negative numbers.
  std::map<int, std::array<std::int64_t, 2>> places_;
  /// The third corner of the triangle to the left of each side.
  std::map<Side, int> apexes_;
  std::set<Side> constrained_;
};

}  // namespace creepwave::board
