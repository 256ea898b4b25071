#pragma once

#include <optional>
#include <span>
#include <vector>

#include "numeric/bounded.hpp"

namespace creepwave {

/// A ratio of polynomials in barycentric form. A pole shows in it from its flanks, long before any
/// sample is near it.
class Rational {
 public:
  struct Pole {
    Complex place;
    Complex residue;
  };

  /// The one of least degree that meets each sample within its error, by the AAA algorithm
  /// (Nakatsukasa, Sete and Trefethen, SIAM J. Sci. Comput. 40, 2018). Nothing unless two samples
  /// are left over to confirm it.
  static std::optional<Rational> fit(std::span<const double> nodes,
                                     std::span<const Bounded> samples);

  [[nodiscard]] Complex operator()(double x) const;
  /// The one that Newton's method finds from `start`, if any.
  [[nodiscard]] std::optional<Pole> pole_from(Complex start) const;

 private:
  std::vector<double> nodes_;
  std::vector<Complex> values_;
  std::vector<Complex> weights_;
};

}  // namespace creepwave
