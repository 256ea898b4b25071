#pragma once

#include <span>
#include <vector>

#include "creepwave/types.hpp"

namespace creepwave {

/// delta / (1 + (-i w tau)^(1 - alpha)).
struct Relaxation {
  double delta;
  double tau;
  double alpha;
};

void check_relaxation(const Relaxation& relaxation);

/// A sum of relaxations, arranged so that a frequency costs one log and an exp for each alpha.
class ColeCole {
 public:
  ColeCole() = default;
  explicit ColeCole(std::span<const Relaxation> relaxations);

  [[nodiscard]] Complex operator()(double frequency) const;
  [[nodiscard]] bool empty() const { return terms_.empty(); }
  [[nodiscard]] std::vector<Relaxation> relaxations() const;

 private:
  struct Term {
    Relaxation relaxation;
    /// (i w tau)^(1 - alpha) at the reference frequency.
    Complex at_reference;
  };
  std::vector<Term> terms_;
};

}  // namespace creepwave
