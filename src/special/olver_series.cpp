// In y Bessel's equation is f'' = nu^2 (1 - exp(-2 y)) f. With zeta zeta'^2 = 1 - exp(-2 y) and
// g = zeta zeta', the terms of the expansion obey
//   2 zeta' P_k' + zeta'' P_k = -Q_(k-1)''      R_k = P_k' + g Q_k
//   2 g Q_k' + g' Q_k = -P_k''                  S_k = zeta' P_k + Q_(k-1)'
// and the Wronskian, P S - Q R / nu^2 = 2, fixes each P_k(0).

#include "special/olver_series.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace creepwave {
namespace {

/// Each term's derivatives use up three degrees.
constexpr std::size_t working_degrees = OlverSeries::degrees + 3 * OlverSeries::terms;
using PowerSeries = std::array<long double, working_degrees>;

long double real(std::size_t count) { return static_cast<long double>(count); }

PowerSeries derivative_of(const PowerSeries& a) {
  PowerSeries result{};
  for (std::size_t n = 1; n < working_degrees; ++n) {
    result[n - 1] = real(n) * a[n];
  }
  return result;
}

/// a b + c
PowerSeries product_plus(const PowerSeries& a, const PowerSeries& b, PowerSeries c) {
  for (std::size_t n = 0; n < working_degrees; ++n) {
    for (std::size_t j = 0; j <= n; ++j) {
      c[n] += a[j] * b[n - j];
    }
  }
  return c;
}

/// By J. C. P. Miller's recurrence.
PowerSeries raised(const PowerSeries& a, long double exponent) {
  PowerSeries result{std::pow(a[0], exponent)};
  for (std::size_t n = 1; n < working_degrees; ++n) {
    for (std::size_t j = 1; j <= n; ++j) {
      result[n] += ((exponent + 1) * real(j) - real(n)) * a[j] * result[n - j];
    }
    result[n] /= real(n) * a[0];
  }
  return result;
}

/// The x with 2 a x' + a' x = -b''. If a(0) is not 0, it needs its value there.
PowerSeries transported(const PowerSeries& a, const PowerSeries& b, long double at_zero = 0) {
  const PowerSeries curvature = derivative_of(derivative_of(b));
  const std::size_t lead = a[0] == 0 ? 1 : 0;
  PowerSeries x{at_zero};
  for (std::size_t n = 1 - lead; n + 1 < working_degrees; ++n) {
    long double known = curvature[n + lead - 1];
    for (std::size_t j = 0; j < n; ++j) {
      known += real(n + lead + j) * a[n + lead - j] * x[j];
    }
    x[n] = -known / (real(2 * n + lead) * a[lead]);
  }
  return x;
}

/// zeta / y, from (2/3) zeta^(3/2) = the integral of sqrt(1 - exp(-2 y)).
PowerSeries reduced_zeta() {
  PowerSeries series{2};
  for (std::size_t n = 1; n < working_degrees; ++n) {
    series[n] = -2 * series[n - 1] / real(n + 1);
  }
  series = raised(series, 0.5L);
  for (std::size_t n = 0; n < working_degrees; ++n) {
    series[n] *= 1.5L / (real(n) + 1.5L);
  }
  return raised(series, 2.0L / 3);
}

OlverSeries make_olver_series() {
  const PowerSeries reduced = reduced_zeta();
  PowerSeries zeta{};
  std::copy(reduced.begin(), reduced.end() - 1, zeta.begin() + 1);
  const PowerSeries rate = derivative_of(zeta);
  const PowerSeries g = product_plus(zeta, rate, {});

  OlverSeries table{};
  std::copy_n(reduced.begin(), OlverSeries::degrees, table.zeta.begin());
  std::vector<std::array<long double, 4>> at_zero;
  PowerSeries q{};
  for (std::size_t k = 0; k < OlverSeries::terms; ++k) {
    long double start = std::sqrt(2 / rate[0]);
    if (k > 0) {
      long double wronskian = at_zero[0][0] * q[1];
      for (std::size_t i = 0; i < k; ++i) {
        wronskian +=
            (i > 0 ? at_zero[i][0] * at_zero[k - i][3] : 0) - at_zero[i][1] * at_zero[k - 1 - i][2];
      }
      start = -wronskian / (2 * at_zero[0][3]);
    }
    const PowerSeries p = transported(rate, q, start);
    const PowerSeries s = product_plus(rate, p, derivative_of(q));
    q = transported(g, p);
    const PowerSeries r = product_plus(g, q, derivative_of(p));
    at_zero.push_back({p[0], q[0], r[0], s[0]});

    double bound = 0;
    for (std::size_t n = OlverSeries::degrees; n-- > 0;) {
      auto& four = table.coefficients[k][n];
      four = {static_cast<double>(p[n]), static_cast<double>(q[n]), static_cast<double>(r[n]),
              static_cast<double>(s[n])};
      bound *= OlverSeries::most_y;
      for (const double coefficient : four) {
        bound = std::max(bound, std::abs(coefficient));
      }
      table.bounds[k][n] = bound;
    }
  }
  return table;
}

}  // namespace

const OlverSeries& olver_series() {
  static const OlverSeries table = make_olver_series();
  return table;
}

}  // namespace creepwave
