#pragma once

#include <array>
#include <cstddef>

namespace creepwave {

inline constexpr std::size_t most_debye_terms = 21;

/// With p = nu / S, u_k(p) / nu^k and v_k(p) / nu^k are S^-k times polynomials in p^2, and their
/// derivatives in nu are p S^(-k-1) times two more. This is one power's coefficient in each.
using Monomial = std::array<double, 4>;

using Polynomials = std::array<std::array<Monomial, most_debye_terms>, most_debye_terms>;

/// DLMF 10.41.9 and 10.41.11.
constexpr Polynomials make_polynomials() {
  Polynomials table{};
  std::array<long double, most_debye_terms + 1> u{1};
  std::array<long double, most_debye_terms + 1> v{1};
  for (std::size_t k = 0; k < most_debye_terms; ++k) {
    std::array<long double, most_debye_terms + 1> next_u{};
    std::array<long double, most_debye_terms + 1> next_v{};
    for (std::size_t j = 0; j <= k; ++j) {
      const auto power = static_cast<long double>(k + 2 * j);
      const auto above = static_cast<long double>(2 * (j + 1));
      table[k][j] = {static_cast<double>(u[j]), static_cast<double>(v[j]),
                     static_cast<double>(above * u[j + 1] - power * u[j]),
                     static_cast<double>(above * v[j + 1] - power * v[j])};
      const long double same = (power / 2 + 1 / (8 * (power + 1))) * u[j];
      const long double raised = -(power / 2 + 5 / (8 * (power + 3))) * u[j];
      next_u[j] += same;
      next_u[j + 1] += raised;
      next_v[j] += same - (power + 0.5L) * u[j];
      next_v[j + 1] += raised + (power + 0.5L) * u[j];
    }
    u = next_u;
    v = next_v;
  }
  return table;
}

inline constexpr Polynomials debye_polynomials = make_polynomials();

}  // namespace creepwave
