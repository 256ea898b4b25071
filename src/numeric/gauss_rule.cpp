// The monic polynomials of N equally spaced points obey p' = x p - b p'', with
// b = k^2 (1 - k^2 / N^2) / (4 k^2 - 1) (Gram's; Gautschi, Orthogonal Polynomials, 2004,
// table 1.2). Legendre's are the limit of many points.

#include "numeric/gauss_rule.hpp"

#include <array>
#include <cmath>
#include <mutex>

namespace creepwave {
namespace {

/// By Sturm's sequence.
std::size_t zeros_above(std::span<const double> recurrence, double x) {
  std::size_t count = 0;
  double ratio = 1;
  for (const double b : recurrence) {
    ratio = x - b / ratio;
    count += ratio < 0 ? 1 : 0;
  }
  return count;
}

double zero_from_top(std::span<const double> recurrence, std::size_t index) {
  double x = 0.5;
  for (int halving = 2; halving < 17; ++halving) {
    x += std::ldexp(zeros_above(recurrence, x) > index ? 1 : -1, -halving);
  }
  for (int step = 0; step < 4; ++step) {
    std::array<double, 2> value{0, 1};
    std::array<double, 2> slope{0, 0};
    for (const double b : recurrence) {
      slope = {slope[1], value[1] + x * slope[1] - b * slope[0]};
      value = {value[1], x * value[1] - b * value[0]};
    }
    x -= value[1] / slope[1];
  }
  return x;
}

/// Christoffel's number.
double weight_at(std::span<const double> recurrence, double x) {
  std::array<double, 2> value{0, 1};
  double square = 1;
  double sum = 1;
  for (std::size_t k = 1; k < recurrence.size(); ++k) {
    value = {value[1], x * value[1] - recurrence[k - 1] * value[0]};
    square *= recurrence[k];
    sum += value[1] * value[1] / square;
  }
  return 2 / sum;
}

}  // namespace

GaussRule gauss_sum_rule(std::size_t count, double cells) {
  std::vector<double> recurrence(count);
  for (std::size_t k = 1; k < count; ++k) {
    const auto square = static_cast<double>(k * k);
    recurrence[k] = square * (1 - square / (cells * cells)) / (4 * square - 1);
  }
  GaussRule rule{std::vector<double>(count), std::vector<double>(count), {}};
  for (std::size_t j = 0; 2 * j < count; ++j) {
    const double x = 2 * j + 1 == count ? 0 : zero_from_top(recurrence, j);
    rule.nodes[j] = -x;
    rule.nodes[count - 1 - j] = x;
    rule.weights[j] = rule.weights[count - 1 - j] = weight_at(recurrence, x);
  }
  return rule;
}

const GaussRule& gauss_rule(std::size_t count) {
  static std::array<GaussRule, most_gauss_nodes + 1> rules;
  static std::array<std::once_flag, most_gauss_nodes + 1> made;
  std::call_once(made.at(count), [count] {
    GaussRule& rule = rules[count] = gauss_sum_rule(count, HUGE_VAL);
    rule.analysis.resize(count * count);
    std::vector<double> values(count);
    for (std::size_t j = 0; j < count; ++j) {
      legendre_values(rule.nodes[j], values);
      for (std::size_t k = 0; k < count; ++k) {
        rule.analysis[k * count + j] = (static_cast<double>(k) + 0.5) * rule.weights[j] * values[k];
      }
    }
  });
  return rules[count];
}

}  // namespace creepwave
