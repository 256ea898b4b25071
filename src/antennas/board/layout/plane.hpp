#pragma once

// Shapes in the plane of a board.

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace creepwave::board {

struct Point2 {
  double x = 0;
  double y = 0;

  bool operator==(const Point2&) const = default;
};

inline Point2 operator+(Point2 a, Point2 b) { return {a.x + b.x, a.y + b.y}; }
inline Point2 operator-(Point2 a, Point2 b) { return {a.x - b.x, a.y - b.y}; }
inline Point2 operator*(double a, Point2 b) { return {a * b.x, a * b.y}; }
inline double dot(Point2 a, Point2 b) { return a.x * b.x + a.y * b.y; }
inline double cross(Point2 a, Point2 b) { return a.x * b.y - a.y * b.x; }
inline double length_of(Point2 a) { return std::sqrt(dot(a, a)); }
/// Of length 1, a quarter turn anticlockwise.
inline Point2 left_of(Point2 a) { return (1 / length_of(a)) * Point2{-a.y, a.x}; }

struct Segment {
  Point2 from;
  Point2 to;

  [[nodiscard]] Point2 step() const { return to - from; }
  [[nodiscard]] Point2 at(double share) const { return from + share * step(); }
  [[nodiscard]] double share_nearest(Point2 point) const {
    const double square = dot(step(), step());
    return square > 0 ? std::clamp(dot(point - from, step()) / square, 0.0, 1.0) : 0;
  }
  [[nodiscard]] double distance_to(Point2 point) const {
    return length_of(at(share_nearest(point)) - point);
  }
  /// Whether each has its ends on either side of the other.
  [[nodiscard]] bool crosses(const Segment& other) const {
    return cross(step(), other.from - from) * cross(step(), other.to - from) < 0 &&
           cross(other.step(), from - other.from) * cross(other.step(), to - other.from) < 0;
  }
  /// Where their lines meet.
  [[nodiscard]] Point2 meeting(const Segment& other) const {
    return at(cross(other.from - from, other.step()) / cross(step(), other.step()));
  }
};

/// Closed, either way round.
using Ring = std::vector<Point2>;

inline Segment side_of(const Ring& ring, std::size_t index) {
  return {ring[index], ring[(index + 1) % ring.size()]};
}

inline bool encloses(const Ring& ring, Point2 point) {
  bool is_inside = false;
  for (std::size_t i = 0, before = ring.size() - 1; i < ring.size(); before = i++) {
    const Point2 a = ring[before];
    const Point2 b = ring[i];
    is_inside ^= (a.y > point.y) != (b.y > point.y) && (cross(b - a, point - a) > 0) == (b.y > a.y);
  }
  return is_inside;
}

/// Positive if it runs anticlockwise.
inline double area_of(const Ring& ring) {
  double sum = 0;
  for (std::size_t i = 1; i + 1 < ring.size(); ++i) {
    sum += cross(ring[i] - ring[0], ring[i + 1] - ring[0]) / 2;
  }
  return sum;
}

struct Polygon {
  /// Its boundary, and then its holes.
  std::vector<Ring> rings;

  [[nodiscard]] bool contains(Point2 point) const {
    const auto holds = [point](const Ring& ring) { return encloses(ring, point); };
    return holds(rings.front()) && std::none_of(rings.begin() + 1, rings.end(), holds);
  }
  void add_sides_to(std::vector<Segment>& sides) const {
    for (const Ring& ring : rings) {
      for (std::size_t i = 0; i < ring.size(); ++i) {
        sides.push_back(side_of(ring, i));
      }
    }
  }
};

}  // namespace creepwave::board
