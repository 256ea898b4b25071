#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

namespace creepwave {

/// A part of an integral.
struct IntegralPiece {
  double from;
  double to;
  double value = 0;
  /// The error of the rule, and the error that halving would not lessen.
  double quadrature = 0;
  double error = 0;

  [[nodiscard]] double reducible() const { return to - from > 1e-11 ? quadrature : 0; }
};

struct Integral {
  double value = 0;
  double error = 0;
  /// Whether there was more detail than was followed, so that more digits would not help.
  bool unresolved = false;
};

/// Halves the worst piece each time, so that a limit on the work leaves the least error. It ends
/// when none is out by `share` of the total, which starts from `known`.
template <class Piece, class Sample>
Integral refine_worst_first(std::vector<Piece>& pieces, double known, double share,
                            std::size_t most_pieces, const Sample& sample) {
  for (;;) {
    Integral total{known, 0, pieces.size() >= most_pieces};
    Piece* worst = &pieces.front();
    for (Piece& piece : pieces) {
      total.value += piece.value;
      total.error += piece.error + piece.quadrature;
      worst = piece.reducible() > worst->reducible() ? &piece : worst;
    }
    if (total.unresolved || !std::isfinite(total.error) ||
        !(worst->reducible() > share * std::abs(total.value))) {
      return total;
    }
    const Piece upper = sample((worst->from + worst->to) / 2, worst->to);
    *worst = sample(worst->from, upper.from);
    pieces.push_back(upper);
  }
}

}  // namespace creepwave
