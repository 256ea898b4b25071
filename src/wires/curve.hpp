#pragma once

#include <cmath>

namespace creepwave {

/// Along the local rho, phi and z of an antenna's place, unless it says otherwise.
struct Vector3 {
  double x = 0;
  double y = 0;
  double z = 0;

  bool operator==(const Vector3&) const = default;
};

inline Vector3 operator+(Vector3 a, Vector3 b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
inline Vector3 operator-(Vector3 a, Vector3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
inline Vector3 operator*(double a, Vector3 b) { return {a * b.x, a * b.y, a * b.z}; }
inline double dot(Vector3 a, Vector3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline double length_of(Vector3 a) { return std::sqrt(dot(a, a)); }
inline Vector3 cross(Vector3 a, Vector3 b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

struct CurvePoint {
  Vector3 place;
  /// The derivative of the place in t.
  Vector3 velocity;
};

/// A line, an arc, or a helix whose radii change steadily. For t from 0 to 1 it is
///   start + t step + (cosine + t cosine_step) cos(t turn) + (sine + t sine_step) sin(t turn).
struct Curve {
  Vector3 start;
  Vector3 step;
  /// In radians; 0 for a line, whose other vectors are 0 too.
  double turn = 0;
  Vector3 cosine = {};
  Vector3 sine = {};
  Vector3 cosine_step = {};
  Vector3 sine_step = {};

  [[nodiscard]] CurvePoint at(double t) const {
    if (turn == 0) {
      return {start + t * step, step};
    }
    const double c = std::cos(t * turn);
    const double s = std::sin(t * turn);
    const Vector3 u = cosine + t * cosine_step;
    const Vector3 v = sine + t * sine_step;
    return {start + t * step + c * u + s * v,
            step + c * (cosine_step + turn * v) + s * (sine_step - turn * u)};
  }
};

}  // namespace creepwave
