#pragma once

#include <array>

#include "antennas/board/meshing/stack.hpp"

namespace creepwave::board {

/// A rising cubic from [0, 1] onto itself. Where its slope is 0, a polynomial's density has the
/// inverse square root of an edge.
struct Warp {
  /// Of the first three powers.
  std::array<double, 3> terms{1, 0, 0};

  /// Its slope at each end is less by that factor, from 0 to 1.
  static Warp with_ends(double start, double end) {
    const double constant = start;
    const double linear = 1 - start - start * (1 - end);
    const double square = -(1 - start) * (1 - end);
    const double whole = constant + linear / 2 + square / 3;
    return {{constant / whole, linear / (2 * whole), square / (3 * whole)}};
  }

  [[nodiscard]] double at(double s) const { return s * (terms[0] + s * (terms[1] + s * terms[2])); }
  [[nodiscard]] double slope(double s) const {
    return terms[0] + s * (2 * terms[1] + 3 * s * terms[2]);
  }
  /// To about four digits.
  [[nodiscard]] double inverse(double value) const;
};

/// A flat, convex cell, as the image of the unit square of s and t. A triangle's side t = 1 is a
/// point.
struct Cell {
  /// A place, and its derivatives by s and by t.
  struct Mapped {
    Vector3 place;
    std::array<Vector3, 2> along;

    [[nodiscard]] double area() const { return length_of(cross(along[0], along[1])); }
  };

  /// By s + 2 t.
  std::array<Vector3, 4> corners;
  Face face = {};
  /// Sides count t = 0, t = 1, s = 0, s = 1, and run with s or t. So side / 2 is their direction.
  std::array<Warp, 4> warps = {};

  static std::array<std::size_t, 2> ends_of(std::size_t side) {
    return side < 2 ? std::array{2 * side, 2 * side + 1} : std::array{side - 2, side};
  }

  [[nodiscard]] bool is_triangle() const { return corners[2] == corners[3]; }
  [[nodiscard]] Vector3 centre() const {
    return 0.25 * (corners[0] + corners[1] + corners[2] + corners[3]);
  }
  [[nodiscard]] Vector3 normal() const {
    const Vector3 own = cross(corners[3] - corners[0], corners[2] - corners[1]);
    return (1 / length_of(own)) * own;
  }
  [[nodiscard]] Vector3 step_of(std::size_t side) const {
    return corners[ends_of(side)[1]] - corners[ends_of(side)[0]];
  }
  /// Of the longer side in a direction.
  [[nodiscard]] double length(std::size_t direction) const {
    return std::max(length_of(step_of(2 * direction)), length_of(step_of(2 * direction + 1)));
  }
  /// With no warps.
  [[nodiscard]] Vector3 bilinear(double u, double v) const {
    return corners[0] + u * step_of(0) + v * step_of(2) + (u * v) * (step_of(1) - step_of(0));
  }
  /// Opposite sides' warps are blended, so that each side is the same from both its cells.
  [[nodiscard]] Mapped at(double s, double t) const {
    const double across_t = warps[1].at(s) - warps[0].at(s);
    const double across_s = warps[3].at(t) - warps[2].at(t);
    const double u = warps[0].at(s) + t * across_t;
    const double v = warps[2].at(t) + s * across_s;
    const Vector3 twist = step_of(1) - step_of(0);
    const Vector3 by_u = step_of(0) + v * twist;
    const Vector3 by_v = step_of(2) + u * twist;
    return {corners[0] + u * by_u + v * step_of(2),
            {((1 - t) * warps[0].slope(s) + t * warps[1].slope(s)) * by_u + across_s * by_v,
             across_t * by_u + ((1 - s) * warps[2].slope(t) + s * warps[3].slope(t)) * by_v}};
  }

  /// The s and t of a point of it, to about four digits.
  [[nodiscard]] std::array<double, 2> parameters_of(Vector3 point) const;
};

/// A cell's sides, ready for many points.
class CellShape {
 public:
  explicit CellShape(const Cell& cell);

  [[nodiscard]] Vector3 nearest_to(Vector3 point) const;
  [[nodiscard]] double distance_to(Vector3 point) const {
    return length_of(nearest_to(point) - point);
  }

 private:
  struct Side {
    Vector3 start;
    Vector3 step;
    Vector3 outward;
  };

  Vector3 normal_;
  std::array<Side, 4> sides_;
};

}  // namespace creepwave::board
