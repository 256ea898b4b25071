#pragma once

#include <cmath>

namespace creepwave::cli {

/// For a reflection coefficient of this size, which rounding may put just above 1.
inline double vswr(double reflection) {
  return reflection >= 1 ? INFINITY : (1 + reflection) / (1 - reflection);
}

}  // namespace creepwave::cli
