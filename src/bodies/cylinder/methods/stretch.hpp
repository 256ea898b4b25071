#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "numeric/dual.hpp"

namespace creepwave {

/// A straight piece of a path of integration, which takes 32 Legendre polynomials.
struct Stretch {
  Complex from;
  Complex to;

  [[nodiscard]] double length() const { return modulus(to - from); }
  [[nodiscard]] Complex middle() const { return (from + to) / 2.0; }

  /// Whether the last four polynomials are down by `log_accuracy` for a function that is singular
  /// at `point`: they fall by the sum of the axes of Bernstein's ellipse through it.
  [[nodiscard]] bool keeps_clear_of(Complex point, double log_accuracy) const {
    return modulus(point - from) + modulus(point - to) >= std::cosh(log_accuracy / 28) * length();
  }
};

/// The radians across a stretch that its polynomials follow. Their error goes as the 28th power of
/// that, and is about exp(-32) at 16.
inline double most_phase(double log_accuracy) { return 16 * std::exp((32 - log_accuracy) / 28); }

/// A path goes below the real axis until the waves along it have grown by so many nepers,
inline constexpr double most_growth = 2.5;
/// but no deeper than this, where more orders would be needed.
inline constexpr double most_depth = 0.7;

/// A dipole's terms carry the square of the wavenumber, which delays their fall by about so much.
inline constexpr double prefactor_log_accuracy = 5;

/// Covers the line from `from` to `to` with stretches that are about as long as `fits` allows.
template <class Fits>
void cover(Complex from, Complex to, const Fits& fits, std::vector<Stretch>& stretches) {
  constexpr std::size_t most_stretches = 2000;
  const double shortest = 1e-12 * modulus(to);
  for (double share = 1; from != to;) {
    Stretch next{from, share < 1 ? from + share * (to - from) : to};
    while (stretches.size() < most_stretches && next.length() > shortest && !fits(next)) {
      next.to = from + 0.85 * (next.to - from);
    }
    stretches.push_back(next);
    from = next.to;
    share = from == to || stretches.size() >= most_stretches
                ? 1
                : 12 * next.length() / modulus(to - from);
  }
}

}  // namespace creepwave
