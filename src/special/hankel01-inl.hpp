// H0 and H1 of the first kind, for a real argument or one in the first quadrant.

#if defined(CREEPWAVE_HANKEL01_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_HANKEL01_INL
#undef CREEPWAVE_HANKEL01_INL
#else
#define CREEPWAVE_HANKEL01_INL
#endif

#include <array>

#include "numeric/elementary-inl.hpp"
#include "special/hankel01_fit.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// Two neighbouring orders of a cylinder function, each to be multiplied by 2^exponent.
template <class T>
struct OrderPair {
  Cx<T> lower;
  Cx<T> upper;
  BaseOf<T> exponent;
};

/// Below this |z| + Im z the power series loses at most a digit.
inline constexpr double power_series_reach = 3;

/// DLMF 10.2.2 and 10.8.1.
template <class T>
HWY_NOINLINE OrderPair<T> hankel01_by_power_series(Cx<T> z) {
  constexpr std::size_t terms = T::extended ? 23 : 15;
  static constexpr auto inverses = [] {
    std::array<SplitConstant, terms + 1> table{};
    for (std::size_t k = 1; k <= terms; ++k) {
      table[k] = split_quotient(1, static_cast<double>(k));
    }
    return table;
  }();
  const Cx<T> half = 0.5 * z;
  const Cx<T> ratio = -(half * half);
  Cx<T> term = as_complex(T(1.0));
  T harmonic = 0.0;
  Cx<T> j0 = complex_zero<T>();
  Cx<T> j1 = j0;
  Cx<T> y0_rest = j0;
  Cx<T> y1_rest = j0;
  for (std::size_t k = 1; k <= terms; ++k) {
    const T inverse(inverses[k]);
    j0 = j0 + term;
    y0_rest = mul_add(harmonic, term, y0_rest);
    term = inverse * term;
    j1 = j1 + term;
    y1_rest = mul_add(harmonic + 0.5 * inverse, term, y1_rest);
    term = (inverse * ratio) * term;
    harmonic = harmonic + inverse;
  }
  const T two_over_pi(split_two_over_pi);
  const Cx<T> logarithm = log(half) + as_complex(T(split_euler_gamma));
  const Cx<T> y0 = two_over_pi * mul_sub(logarithm, j0, y0_rest);
  const Cx<T> y1 = two_over_pi * mul_sub(half, mul_sub(logarithm, j1, y1_rest), reciprocal(z));
  return {j0 + times_i(y0), half * j1 + times_i(y1), 0.0};
}

/// Miller's algorithm on U(n + 1/2, 1, -2 i z), after Temme, J. Comput. Phys. 19 (1975) 324.
/// `reach` is |z| + Im z, at least power_series_reach; the error falls as exp(-2 sqrt(n reach)).
template <class T, class Z>
HWY_INLINE OrderPair<T> hankel01_by_recurrence(Z z, BaseOf<T> reach) {
  using Base = BaseOf<T>;
  constexpr double digits = T::extended ? 73 : 36;  // in nepers
  constexpr auto most_steps = static_cast<std::size_t>(digits * digits / 12 + digits / 2);
  static constexpr auto weights = [] {
    std::array<SplitConstant, most_steps + 1> table{};
    for (std::size_t n = 1; n <= most_steps; ++n) {
      const auto order = static_cast<double>(n);
      table[n] = split_quotient(order, (order - 0.5) * (order - 0.5));
    }
    return table;
  }();

  // Each lane starts at its own step, since one with a large z would overflow in a long run.
  const Base start = min(round((digits * digits / 4) / reach + digits / 4), Base(most_steps));
  const Cx<T> w = -times_i(as_complex(z));
  Cx<T> current = complex_zero<T>();
  Cx<T> above = current;
  Cx<T> sum = current;
  const double first = largest(start);
  for (auto n = first >= 1 ? static_cast<std::size_t>(first) : 0; n > 0; --n) {
    const auto order = static_cast<double>(n);
    const T weight(weights[n]);
    const T seed(select(equals(start, order), Base(0x1p-400), Base(0.0)));
    const Cx<T> factor = (weight + weight) * Cx<T>{w.re + T(order), w.im};
    const Cx<T> below =
        mul_sub(factor, current, mul_add((order + 1) * weight, above, as_complex(seed)));
    above = current;
    current = below;
    sum = sum + below;
  }

  // H0 = sqrt(2 / (pi z)) exp(i z - i pi / 4) u0 / sum
  const Base unit = power_of_two(-binary_exponent(magnitude(sum)));
  const Scaled<Cx<T>> wave = scaled_wave(z);
  const Z inverse_z = reciprocal(z);
  const Cx<T> turned{wave.mantissa.re + wave.mantissa.im, wave.mantissa.im - wave.mantissa.re};
  const Cx<T> common =
      sqrt(T(0.5 * T(split_two_over_pi)) * inverse_z) * (turned * reciprocal(scaled(sum, unit)));
  const Cx<T> u0 = scaled(current, unit);
  const Cx<T> u1 = scaled(above, unit);
  return {common * u0, common * (inverse_z * (0.5 * u0 - u1) - times_i(u0)), wave.exponent};
}

template <class T, std::size_t Terms>
HWY_INLINE OrderPair<T> hankel01_by_fit(T x, const HankelFit<Terms>& fit) {
  const T inverse = reciprocal(x);
  const T s = mul_sub((2 * fit.from * fit.from) * inverse, inverse, T(1.0));
  Cx<T> first = complex_zero<T>();
  Cx<T> second = first;
  for (std::size_t power = Terms; power-- > 0;) {
    const auto& row = fit.rows[power];
    first = mul_add(s, first, Cx<T>{row[0], row[1]});
    second = mul_add(s, second, Cx<T>{row[2], row[3]});
  }
  const Cx<T> phasor = unit_phasor(x);
  const Cx<T> wave = sqrt((split_two_over_pi.high / 2) * inverse) *
                     Cx<T>{phasor.re + phasor.im, phasor.im - phasor.re};
  return {wave * Cx<T>{first.re, inverse * first.im}, wave * Cx<T>{inverse * second.im, -second.re},
          0.0};
}

/// Where `reach` is at least power_series_reach.
template <class T, class Z>
HWY_INLINE OrderPair<T> hankel01_away_from_zero(Z z, BaseOf<T> reach) {
  if constexpr (std::same_as<Z, T> && !T::extended) {
    static constexpr HankelFit<26> near(power_series_reach);
    static constexpr HankelFit<11> middle(8);
    static constexpr HankelFit<6> far(30);
    const double least = smallest(reach);
    if (least >= far.from) {
      return hankel01_by_fit(z, far);
    }
    return least >= middle.from ? hankel01_by_fit(z, middle) : hankel01_by_fit(z, near);
  } else {
    return hankel01_by_recurrence<T>(z, reach);
  }
}

template <class T, class Z>
HWY_NOINLINE OrderPair<T> hankel01(Z z) {
  using Base = BaseOf<T>;
  const Cx<Base> near = leading(as_complex(z));
  const Base reach = std::same_as<Z, T> ? near.re : sqrt(norm(near)) + near.im;
  if (largest(reach) < power_series_reach) {
    return hankel01_by_power_series(as_complex(z));
  }
  const auto small = reach < power_series_reach;
  OrderPair<T> pair = hankel01_away_from_zero<T>(z, select(small, Base(1e6), reach));
  if (smallest(reach) < power_series_reach) {
    const OrderPair<T> series =
        hankel01_by_power_series(select(small, as_complex(z), as_complex(T(1.0))));
    pair = {select(small, series.lower, pair.lower), select(small, series.upper, pair.upper),
            select(small, series.exponent, pair.exponent)};
  }
  return pair;
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
