// Filon's quadrature in Legendre's polynomials: a function is expanded from its values at Gauss's
// nodes, and each polynomial times a plane wave is integrated exactly.

#if defined(CREEPWAVE_LEGENDRE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_LEGENDRE_INL
#undef CREEPWAVE_LEGENDRE_INL
#else
#define CREEPWAVE_LEGENDRE_INL
#endif

#include <array>
#include <cmath>
#include <complex>
#include <numbers>

#include "numeric/elementary-inl.hpp"
#include "numeric/split_array-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

inline constexpr std::size_t legendre_terms = 32;
/// The last coefficients, whose sizes measure both what was cut off and the rounding noise.
inline constexpr std::size_t legendre_tail = 4;

using LegendreRow = SplitArray<legendre_terms>;

struct LegendreRule {
  /// Falling, from near 1.
  LegendreRow nodes;
  /// Coefficient k is the sum over nodes j of analysis[j][k] f(x_j).
  std::array<LegendreRow, legendre_terms> analysis;
  /// The same by coefficient, for those of the tail.
  std::array<std::array<double, legendre_terms>, legendre_tail> tail;
  /// And for the one that is eight degrees before the first of them.
  std::array<double, legendre_terms> before_tail;
};

HWY_NOINLINE inline LegendreRule make_legendre_rule() {
  using Number = DoubleDouble<Single>;
  constexpr double n = legendre_terms;
  LegendreRule rule{};
  for (std::size_t j = 0; j < legendre_terms; ++j) {
    Number x = std::cos(std::numbers::pi * (static_cast<double>(j) + 0.75) / (n + 0.5));
    std::array<Number, legendre_terms + 1> p;
    Number derivative = 1.0;
    for (int iteration = 0; iteration < 6; ++iteration) {
      p[0] = 1.0;
      p[1] = x;
      for (std::size_t k = 1; k < legendre_terms; ++k) {
        const auto order = static_cast<double>(k);
        p[k + 1] = ((2 * order + 1) * (x * p[k]) - order * p[k - 1]) / Number(order + 1);
      }
      derivative = n * (p[legendre_terms - 1] - x * p[legendre_terms]) / (Number(1.0) - x * x);
      x = x - p[legendre_terms] / derivative;
    }
    rule.nodes.store(j, x);
    const Number half_weight = reciprocal((Number(1.0) - x * x) * (derivative * derivative));
    for (std::size_t k = 0; k < legendre_terms; ++k) {
      rule.analysis[j].store(k, static_cast<double>(2 * k + 1) * (half_weight * p[k]));
    }
    rule.before_tail[j] = rule.analysis[j].high[legendre_terms - legendre_tail - 8];
    for (std::size_t k = 0; k < legendre_tail; ++k) {
      rule.tail[k][j] = rule.analysis[j].high[legendre_terms - legendre_tail + k];
    }
  }
  return rule;
}

inline const LegendreRule& legendre_rule() {
  static const LegendreRule rule = make_legendre_rule();
  return rule;
}

/// Turns the values at the nodes into the coefficients.
template <class T>
HWY_NOINLINE void legendre_analysis(LegendreRow& row) {
  constexpr std::size_t vectors = legendre_terms / T::lanes;
  const LegendreRule& rule = legendre_rule();
  std::array<T, vectors> sums;
#pragma GCC unroll 8
  for (T& sum : sums) {
    sum = 0.0;
  }
  for (std::size_t j = 0; j < legendre_terms; ++j) {
    const T value = row.broadcast<T>(j);
#pragma GCC unroll 8
    for (std::size_t v = 0; v < vectors; ++v) {
      sums[v] = mul_add(value, rule.analysis[j].load<T>(v * T::lanes), sums[v]);
    }
  }
#pragma GCC unroll 8
  for (std::size_t v = 0; v < vectors; ++v) {
    row.store(v * T::lanes, sums[v]);
  }
}

template <std::size_t N>
HWY_INLINE double sum_of_lanes(Pack<N> a) {
  return hn::GetLane(hn::SumOfLanes(typename Pack<N>::Tag(), a.raw));
}

template <std::size_t N>
HWY_INLINE std::complex<double> sum_of_lanes(Cx<Pack<N>> a) {
  return {sum_of_lanes(a.re), sum_of_lanes(a.im)};
}

inline double tail_size(const LegendreRow& coefficients) {
  double sum = 0;
  for (std::size_t k = legendre_terms - legendre_tail; k < legendre_terms; ++k) {
    sum += std::abs(coefficients.high[k]);
  }
  return sum;
}

template <class Z, class T>
HWY_INLINE Z real_as(T value) {
  if constexpr (std::same_as<Z, T>) {
    return value;
  } else {
    return as_complex(value);
  }
}

/// The spherical Bessel functions j_k(w), given sin w and cos w. The integral of P_k(x) exp(i w x)
/// from -1 to 1 is 2 i^k j_k(w) (DLMF 10.54.2).
template <class T, class Z>
HWY_NOINLINE std::array<Z, legendre_terms> spherical_bessels(Z w, Z sine, Z cosine) {
  constexpr std::size_t start = T::extended ? 96 : 74;
  constexpr double least_upward = legendre_terms;
  struct Constants {
    SplitConstant step;
    SplitConstant inverse_odd;
  };
  static constexpr auto constants = [] {
    std::array<Constants, start + 1> table{};
    for (std::size_t k = 0; k <= start; ++k) {
      const auto odd = static_cast<double>(2 * k + 1);
      table[k] = {split_quotient(1, odd * (odd + 2)), split_quotient(1, odd)};
    }
    return table;
  }();
  const Z one = real_as<Z>(T(1.0));
  const auto small = magnitude(w) < least_upward;
  std::array<Z, legendre_terms> j;
  for (Z& value : j) {
    value = one;
  }

  // Miller's recurrence on j_k (2k + 1)!! / w^k, which stays near 1.
  if (smallest(magnitude(w)) < least_upward) {
    const Z v = select(small, w, one);
    const Z square = v * v;
    Z above = one;
    Z current = one;
    for (std::size_t k = start; k > 0; --k) {
      const Z below = neg_mul_add(T(constants[k].step) * square, above, current);
      above = current;
      current = below;
      if (k <= legendre_terms) {
        j[k - 1] = below;
      }
    }
    const Z own_cosine = neg_mul_add(T(constants[0].step) * square, above, current);
    Z factor = reciprocal(mul_add(v * current, sine, own_cosine * cosine));
    for (std::size_t k = 0; k < legendre_terms; ++k) {
      j[k] = factor * j[k];
      factor = select(magnitude(factor) < 1e-100, real_as<Z>(T(0.0)),
                      (T(constants[k + 1].inverse_odd) * v) * factor);
    }
  }
  if (largest(magnitude(w)) >= least_upward) {
    const Z inverse = reciprocal(select(small, real_as<Z>(T(least_upward)), w));
    Z below = inverse * cosine;
    Z current = inverse * sine;
    for (std::size_t k = 0; k < legendre_terms; ++k) {
      j[k] = select(small, j[k], current);
      const Z above = mul_sub(static_cast<double>(2 * k + 1) * inverse, current, below);
      below = current;
      current = above;
    }
  }
  return j;
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
