#include <algorithm>
#include <cmath>

#include "methods/patches/patch.hpp"
#include "numeric/constants.hpp"
#include "numeric/dual.hpp"

namespace creepwave {
namespace {

using Square = std::array<std::array<Complex, Patch::side>, Patch::side>;

/// T_k at node j.
const std::array<std::array<double, Patch::side>, Patch::side>& chebyshev_at_nodes() {
  static const auto table = [] {
    std::array<std::array<double, Patch::side>, Patch::side> values{};
    for (std::size_t k = 0; k < Patch::side; ++k) {
      for (std::size_t j = 0; j < Patch::side; ++j) {
        values[k][j] = std::cos(pi * static_cast<double>(k * (2 * j + 1)) / (2 * Patch::side));
      }
    }
    return values;
  }();
  return table;
}

/// Expands each row, and transposes.
Square expanded_rows(const Square& values) {
  const auto& chebyshev = chebyshev_at_nodes();
  Square result{};
  for (std::size_t row = 0; row < Patch::side; ++row) {
    for (std::size_t k = 0; k < Patch::side; ++k) {
      Complex sum = 0;
      for (std::size_t j = 0; j < Patch::side; ++j) {
        sum += chebyshev[k][j] * values[row][j];
      }
      result[k][row] = sum * ((k == 0 ? 1.0 : 2.0) / Patch::side);
    }
  }
  return result;
}

}  // namespace

std::vector<Observer> Patch::nodes(Range rho, Range angle) {
  std::vector<Observer> nodes;
  for (const double x : chebyshev_at_nodes()[1]) {
    for (const double y : chebyshev_at_nodes()[1]) {
      nodes.push_back({rho.centre + x * rho.half_width, angle.centre + y * angle.half_width, 0});
    }
  }
  return nodes;
}

Patch::Patch(Range rho_range, Range angle_range, std::span<const UnitField> fields)
    : rho(rho_range), angle(angle_range) {
  Square values{};
  double largest = 0;
  double node_error = 0;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    values[i / side][i % side] = fields[i].value;
    largest = std::max(largest, modulus(fields[i].value));
    node_error = std::max(node_error, fields[i].value_error);
  }
  coefficients = expanded_rows(expanded_rows(values));
  // While the coefficients fall by half or more a degree, the last ones bound all that follow;
  // the ones before them guard against a last one that is small by symmetry.
  double tail = 0;
  for (std::size_t k = 0; k < side; ++k) {
    tail += modulus(coefficients[side - 1][k]) + modulus(coefficients[k][side - 1]) +
            (modulus(coefficients[side - 2][k]) + modulus(coefficients[k][side - 2])) / 4;
  }
  // For 12 Chebyshev nodes it is about (2 / pi) ln 12 + 0.96 = 2.55, and squared in two dimensions.
  constexpr double lebesgue_constant = 6.6;
  // Rounding a coordinate moves the point by a share of the patch, over which the field turns.
  // By `side` more, the sums round. 8 is a margin that the test of the patches checks.
  const double shift =
      8 * roundoff * (rho.centre / rho.half_width + angle.centre / angle.half_width + side);
  // A term that is left out counts twice, since it also aliases onto one that is kept.
  error = 2 * tail + lebesgue_constant * (node_error + shift * largest);
  // Only so small a tail shows that they do fall that fast.
  if (!(error < 1e-5 * largest)) {
    error = HUGE_VAL;
  }
}

}  // namespace creepwave
