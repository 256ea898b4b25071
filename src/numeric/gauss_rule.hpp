#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace creepwave {

/// On [-1, 1], with rising nodes.
struct GaussRule {
  std::vector<double> nodes;
  std::vector<double> weights;
  /// Row k turns values at the nodes into the coefficient of Legendre's polynomial k.
  std::vector<double> analysis;
};

inline constexpr std::size_t most_gauss_nodes = 64;

const GaussRule& gauss_rule(std::size_t count);

/// The rule for the sum over the midpoints of `cells` equal cells, each times its width. It has no
/// analysis.
GaussRule gauss_sum_rule(std::size_t count, double cells);

/// Legendre's polynomials from degree 0 on.
inline void legendre_values(double x, std::span<double> values) {
  double before = 0;
  double value = 1;
  for (std::size_t k = 0; k < values.size(); ++k) {
    values[k] = value;
    const double share = 1 / static_cast<double>(k + 1);
    value = (2 - share) * x * value - (1 - share) * before;
    before = values[k];
  }
}

}  // namespace creepwave
