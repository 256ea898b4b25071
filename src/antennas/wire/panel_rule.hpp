#pragma once

#include <functional>
#include <vector>

#include "antennas/wire/element.hpp"

namespace creepwave {

/// How far a series of Legendre's polynomials must go, for a field along a wire.
struct PanelRule {
  double wavenumber;
  /// The series falls by exp(-log_accuracy) before its last two terms. Gauss's rule with a node for
  /// each term has the square of that error.
  double log_accuracy;
  /// From a t of the wire and its place, to where the field may be singular.
  std::function<double(double, Vector3)> distance;
  /// Whether the nodes are to stand for the current as point dipoles.
  bool is_for_dipoles;
  double most_terms = 40;
  double least_terms = 0;

  /// For a field that has no wave past `edge`, in rad/m, where it has fallen by exp(-fall).
  struct Band {
    double edge = HUGE_VAL;
    double fall = 0;
  } band = {};

  struct Part {
    WireElement element;
    std::size_t terms;
  };

  /// Halves it until no part needs too many terms. They come in order.
  [[nodiscard]] std::vector<Part> divided(const WireElement& whole) const;
};

/// A shorter series has only its last term measured, so that is made an even one, which a
/// symmetric current does not lack.
inline constexpr std::size_t least_with_two_tails = 6;

inline std::size_t with_even_tail(std::size_t terms) {
  return terms > least_with_two_tails ? terms : (terms - 1) | 1;
}

}  // namespace creepwave
