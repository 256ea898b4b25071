#pragma once

#include <algorithm>
#include <cmath>

namespace creepwave {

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

/// The share of `step`, from 0 to 1, at which a line from `start` is nearest to the origin.
inline double share_nearest(Vector3 start, Vector3 step) {
  const double square = dot(step, step);
  return square > 0 ? std::clamp(-dot(start, step) / square, 0.0, 1.0) : 0;
}

}  // namespace creepwave
