#pragma once

#include <cmath>
#include <numbers>

namespace creepwave::cli {

/// For a reflection coefficient of this size, which rounding may put just above 1.
inline double vswr(double reflection) {
  return reflection >= 1 ? INFINITY : (1 + reflection) / (1 - reflection);
}

/// From the impedance, whose resistance keeps the digits that a reflection near 1 has lost.
inline double vswr(double resistance, double reactance, double z0) {
  const double sum =
      std::hypot(resistance + z0, reactance) + std::hypot(resistance - z0, reactance);
  return resistance <= 0 ? INFINITY : sum * sum / (4 * resistance * z0);
}

/// In dB.
inline double return_loss(double resistance, double reactance, double z0) {
  const double reflected = std::hypot(resistance - z0, reactance);
  return 10 / std::numbers::ln10 * std::log1p(4 * resistance * z0 / (reflected * reflected));
}

}  // namespace creepwave::cli
