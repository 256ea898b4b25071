#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace creepwave {

/// The longest run of orders that shares one power of two.
inline constexpr std::size_t longest_block = 8;

/// How many steps of Bessel's recurrence, up to `order`, grow by less than 1e36.
inline std::size_t safe_block(double order, double smallest_argument) {
  const double growth = 1 + 2 * (order + 1) / smallest_argument;
  if (growth < 3e4) {
    return longest_block;
  }
  if (growth < 1e9) {
    return 4;
  }
  return growth < 1e18 ? 2 : 1;
}

/// The order from which the downward recurrence gives J at `order` and below to exp(-log_accuracy).
/// J / H falls at the rate 2 Re acosh(m / z); each candidate bounds that rate from below.
inline double downward_start(double order, double modulus, double imaginary_part,
                             double log_accuracy) {
  const double turning_zone =
      std::cbrt(0.29 * log_accuracy * log_accuracy * modulus) + log_accuracy / 5;
  double start = std::max(order, modulus) + turning_zone;
  if (order > 1.05 * modulus) {
    start = std::min(start, order + 2 + log_accuracy / (2 * std::acosh(order / modulus)));
  }
  if (imaginary_part > 0) {
    const double damped =
        2 + std::sqrt(order * order + 1.2 * log_accuracy * modulus * modulus / imaginary_part);
    start = damped < modulus ? damped : start;
  }
  return start;
}

}  // namespace creepwave
