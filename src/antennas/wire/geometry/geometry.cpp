#include "antennas/wire/geometry/geometry.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace creepwave::wires {

Curve part_of(const Curve& curve, double from, double to) {
  const double width = to - from;
  const double c = std::cos(from * curve.turn);
  const double s = std::sin(from * curve.turn);
  const Vector3 u = curve.cosine + from * curve.cosine_step;
  const Vector3 v = curve.sine + from * curve.sine_step;
  return {.start = curve.start + from * curve.step,
          .step = width * curve.step,
          .turn = width * curve.turn,
          .cosine = c * u + s * v,
          .sine = c * v - s * u,
          .cosine_step = width * (c * curve.cosine_step + s * curve.sine_step),
          .sine_step = width * (c * curve.sine_step - s * curve.cosine_step)};
}

double length_along(const Curve& curve, double from, double to) {
  const Curve part = part_of(curve, from, to);
  if (part.turn == 0) {
    return length_of(part.step);
  }
  // Gauss's rule of three points on each step.
  const std::size_t steps = steps_of(part, 128) + 3;
  const double half = fraction(1, 2 * steps);
  const double offset = half * std::sqrt(0.6);
  const auto speed = [&](double t) { return length_of(part.at(t).velocity); };
  double sum = 0;
  for (std::size_t i = 0; i < steps; ++i) {
    const double t = fraction(i, steps) + half;
    sum += 5 * speed(t - offset) + 8 * speed(t) + 5 * speed(t + offset);
  }
  return sum * half / 9;
}

double tightest_bend(const Curve& curve) {
  double least = std::numeric_limits<double>::infinity();
  if (curve.turn == 0) {
    return least;
  }
  // The velocity is a curve of the same family.
  const Curve velocity{.start = curve.step,
                       .step = {},
                       .turn = curve.turn,
                       .cosine = curve.cosine_step + curve.turn * curve.sine,
                       .sine = curve.sine_step - curve.turn * curve.cosine,
                       .cosine_step = curve.turn * curve.sine_step,
                       .sine_step = -curve.turn * curve.cosine_step};
  const std::size_t steps = steps_of(curve, 128);
  for (std::size_t i = 0; i <= steps; ++i) {
    const CurvePoint point = velocity.at(fraction(i, steps));
    const double speed = length_of(point.place);
    const double turning = length_of(cross(point.place, point.velocity));
    least = std::min(least, speed == 0 ? 0 : speed * speed * speed / turning);
  }
  return least;
}

std::size_t steps_of(const Curve& curve, double per_turn) {
  const double turns = std::abs(curve.turn) / (2 * std::numbers::pi);
  return static_cast<std::size_t>(std::max(1.0, std::ceil(turns * per_turn)));
}

}  // namespace creepwave::wires
