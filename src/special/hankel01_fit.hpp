#pragma once

#include <array>
#include <cstddef>
#include <numbers>
#include <utility>

namespace creepwave {

/// For real x, H_n(x) = sqrt(2 / (pi x)) exp(i (x - n pi / 2 - pi / 4)) (P_n + i Q_n / x), where P
/// and Q are smooth in 1 / x^2 (DLMF 10.17.5). From x = `from` on they are polynomials in
/// s = 2 (from / x)^2 - 1, which the compiler fits at Chebyshev's nodes.
template <std::size_t Terms>
struct HankelFit {
  /// P0, Q0, P1 and Q1.
  using Row = std::array<double, 4>;

  double from;
  /// By rising power.
  std::array<Row, Terms> rows{};

  constexpr explicit HankelFit(double least_argument) : from(least_argument) {
    std::array<std::array<long double, Terms>, Terms> chebyshev{};
    chebyshev[0][0] = chebyshev[1][1] = 1;
    for (std::size_t k = 2; k < Terms; ++k) {
      for (std::size_t power = 0; power <= k; ++power) {
        chebyshev[k][power] =
            (power > 0 ? 2 * chebyshev[k - 1][power - 1] : 0) - chebyshev[k - 2][power];
      }
    }
    std::array<std::array<long double, 4>, Terms> weights{};
    for (std::size_t node = 0; node < Terms; ++node) {
      const long double t = cosine(std::numbers::pi_v<long double> * (2 * node + 1) / (4 * Terms));
      const long double s = 2 * t * t - 1;
      const std::array<long double, 4> values = amplitudes(from / t);
      long double below = s;
      long double current = 1;
      for (std::size_t k = 0; k < Terms; ++k) {
        for (std::size_t i = 0; i < values.size(); ++i) {
          weights[k][i] += (k == 0 ? 1 : 2) * current * values[i] / Terms;
        }
        below = std::exchange(current, 2 * s * current - below);
      }
    }
    for (std::size_t power = 0; power < Terms; ++power) {
      for (std::size_t i = 0; i < 4; ++i) {
        long double sum = 0;
        for (std::size_t k = power; k < Terms; ++k) {
          sum += weights[k][i] * chebyshev[k][power];
        }
        rows[power][i] = static_cast<double>(sum);
      }
    }
  }

 private:
  static constexpr long double cosine(long double angle) {
    long double sum = 1;
    for (int n = 30; n > 0; n -= 2) {
      sum = 1 - sum * angle * angle / (n * (n - 1));
    }
    return sum;
  }

  /// The recurrence of hankel01_by_recurrence, as continued fractions.
  static constexpr std::array<long double, 4> amplitudes(long double x) {
    long double ratio_re = 0;
    long double ratio_im = 0;
    long double sum_re = 1;
    long double sum_im = 0;
    for (int step = 16 + static_cast<int>(520 / x); step > 0; --step) {
      const long double n = step;
      const long double re = 2 * n - (n + 1) * ratio_re;
      const long double im = -2 * x - (n + 1) * ratio_im;
      const long double weight = (n - 0.5L) * (n - 0.5L) / (n * (re * re + im * im));
      ratio_re = weight * re;
      ratio_im = -weight * im;
      const long double next_re = 1 + ratio_re * sum_re - ratio_im * sum_im;
      sum_im = ratio_re * sum_im + ratio_im * sum_re;
      sum_re = next_re;
    }
    const long double p = sum_re / (sum_re * sum_re + sum_im * sum_im);
    const long double q = -sum_im / (sum_re * sum_re + sum_im * sum_im);
    const long double factor_re = 1 + ratio_im / x;
    const long double factor_im = (0.5L - ratio_re) / x;
    return {p, x * q, p * factor_re - q * factor_im, x * (p * factor_im + q * factor_re)};
  }
};

}  // namespace creepwave
