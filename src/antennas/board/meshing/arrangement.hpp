#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <span>

#include "antennas/board/layout/plane.hpp"

namespace creepwave::board {

/// The points of all the levels, each with one number.
class Vertices {
 public:
  explicit Vertices(double resolution) : resolution_(resolution) {}

  /// Of the point within the resolution, which is added if there is none.
  int number_of(Point2 point);
  [[nodiscard]] Point2 operator[](int number) const {
    return points_[static_cast<std::size_t>(number)];
  }
  [[nodiscard]] double resolution() const { return resolution_; }

 private:
  double resolution_;
  std::vector<Point2> points_;
  std::multimap<std::array<std::int64_t, 2>, int> by_square_;
};

struct Edge {
  int from;
  int to;
  /// Whether an upright face of metal stands on it, or hangs from it.
  bool is_foot = false;
};

/// Straight edges that meet only at their ends. The vertices must outlive it.
class Arrangement {
 public:
  explicit Arrangement(Vertices& vertices) : vertices_(&vertices) {}

  /// Cuts them, and those that it has, wherever two meet.
  void add(std::span<const Segment> segments, bool are_feet = false);
  /// Keeps the feet, and those for which `differ` holds of a point at either side.
  void keep_boundaries(const std::function<bool(Point2, Point2)>& differ);
  /// Joins edges that go straight on, where nothing else meets them.
  void straighten();
  /// Cuts the edges that `pick` takes at the vertices that it gives, in their order.
  void cut(const std::function<std::vector<int>(const Edge&)>& pick);
  /// Of `candidates`, those inside an edge, from its start.
  [[nodiscard]] std::vector<int> lying_on(const Edge& edge, std::span<const int> candidates) const;

  [[nodiscard]] const std::vector<Edge>& edges() const { return edges_; }
  [[nodiscard]] Vertices& vertices() const { return *vertices_; }
  [[nodiscard]] Segment segment(const Edge& edge) const {
    return {(*vertices_)[edge.from], (*vertices_)[edge.to]};
  }
  [[nodiscard]] std::vector<Segment> segments() const;
  /// A point just to the left of an edge, and one to the right.
  [[nodiscard]] std::array<Point2, 2> beside(const Edge& edge) const;
  /// Each vertex, with those to which its edges lead, anticlockwise.
  [[nodiscard]] std::map<int, std::vector<int>> stars() const;

 private:
  Vertices* vertices_;
  std::vector<Edge> edges_;
};

}  // namespace creepwave::board
