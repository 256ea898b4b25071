#pragma once

namespace creepwave {

/// A constant to 106 bits, as the unevaluated sum of two doubles.
struct SplitConstant {
  double high = 0;
  double low = 0;
};

inline constexpr SplitConstant split_half_pi{1.5707963267948966, 6.123233995736766e-17};
inline constexpr SplitConstant split_two_pi{4 * split_half_pi.high, 4 * split_half_pi.low};
inline constexpr SplitConstant split_two_over_pi{0.6366197723675814, -3.935735335036497e-17};
inline constexpr SplitConstant split_ln2{0.6931471805599453, 2.3190468138462996e-17};
inline constexpr SplitConstant split_euler_gamma{0.5772156649015329, -4.942915152430645e-18};

constexpr SplitConstant split_sum(double a, double b) {
  const double sum = a + b;
  const double b_part = sum - a;
  return {sum, (a - (sum - b_part)) + (b - b_part)};
}

/// Multiplying by 2^27 + 1 splits a double into halves whose products are exact (Dekker 1971).
inline constexpr double dekker_splitter = 134217729.0;

constexpr SplitConstant split_quotient(double numerator, double denominator) {
  const auto upper_half = [](double x) { return dekker_splitter * x - (dekker_splitter * x - x); };
  const double quotient = numerator / denominator;
  const double product = quotient * denominator;
  const double q1 = upper_half(quotient);
  const double q2 = quotient - q1;
  const double d1 = upper_half(denominator);
  const double d2 = denominator - d1;
  const double product_error = ((q1 * d1 - product) + q1 * d2 + q2 * d1) + q2 * d2;
  return {quotient, ((numerator - product) - product_error) / denominator};
}

}  // namespace creepwave
