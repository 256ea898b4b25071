// Sums the modal series at one observer in each lane.

#if defined(CREEPWAVE_MODE_SUM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_MODE_SUM_INL
#undef CREEPWAVE_MODE_SUM_INL
#else
#define CREEPWAVE_MODE_SUM_INL
#endif

#include <utility>

#include "bodies/cylinder/methods/series/mode_table-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// Sums of terms, and of the squares of their errors. The gradient is times k0 rho.
template <class T, bool Gradient>
struct ModeSums {
  using Base = BaseOf<T>;
  Cx<T> value;
  Cx<T> radial;
  Cx<T> angular;
  Base value_noise;
  Base gradient_noise;

  HWY_INLINE static ModeSums zero() {
    return {complex_zero<T>(), complex_zero<T>(), complex_zero<T>(), 0.0, 0.0};
  }

  template <class Z>
  HWY_INLINE void add_noise(Base error_squared, const Ladder<T, Z>& ladder, double m) {
    const Base size = norm(leading(ladder.pair.lower));
    value_noise = mul_add(error_squared, size, value_noise);
    if constexpr (Gradient) {
      const Base slope_size = norm(leading(ladder.slope(m)));
      gradient_noise =
          mul_add(error_squared, mul_add(Base(m * m), size, slope_size), gradient_noise);
    }
  }

  /// `phase` is exp(i m phi).
  template <class Z>
  HWY_INLINE void add_term(Cx<T> coefficient, Base error_squared, const Ladder<T, Z>& ladder,
                           double m, Cx<T> phase) {
    const Cx<T> wave = ladder.pair.lower;
    add_noise(error_squared, ladder, m);
    if constexpr (Gradient) {
      const Cx<T> term = coefficient * wave;
      value = mul_add(phase.re, term, value);
      angular = neg_mul_add(m * phase.im, term, angular);
      radial = mul_add(phase.re * coefficient, ladder.slope(m), radial);
    } else {
      value = inlined_mul_add(phase.re * coefficient, wave, value);
    }
  }

  /// Adds `other` times a power of two.
  HWY_INLINE void add(const ModeSums& other, Base factor) {
    value = value + scaled(other.value, factor);
    value_noise = mul_add(factor * other.value_noise, factor, value_noise);
    if constexpr (Gradient) {
      radial = radial + scaled(other.radial, factor);
      angular = angular + scaled(other.angular, factor);
      gradient_noise = mul_add(factor * other.gradient_noise, factor, gradient_noise);
    }
  }

  HWY_INLINE void multiply(Cx<T> factor) {
    value = factor * value;
    value_noise = norm(leading(factor)) * value_noise;
    if constexpr (Gradient) {
      radial = factor * radial;
      angular = factor * angular;
      gradient_noise = norm(leading(factor)) * gradient_noise;
    }
  }
};

/// A series, and its last longest_block terms again, which tell what was cut off.
template <class T, bool Gradient>
struct SummedSeries {
  ModeSums<T, Gradient> all;
  ModeSums<T, Gradient> last;
};

/// As power_of_two, but zero before the square would turn subnormal, which is slow.
template <class Base>
HWY_INLINE Base block_weight(Base exponent) {
  return power_of_two(exponent, -480);
}

/// cos(m phi), an order at a time from `phase`. Without the gradient only cosines are needed, and
/// over one block Chebyshev's recurrence for them loses nothing that matters.
template <class T>
class BlockCosines {
 public:
  HWY_INLINE BlockCosines(Cx<T> phase, Cx<T> turn)
      : twice_(turn.re + turn.re),
        own_(phase.re),
        next_(neg_mul_add(phase.im, turn.im, phase.re * turn.re)) {}

  /// As a phase whose sine is not read.
  HWY_INLINE Cx<T> take() {
    const T cosine = own_;
    own_ = next_;
    next_ = mul_sub(twice_, own_, cosine);
    return {cosine, cosine};
  }

 private:
  T twice_;
  T own_;
  T next_;
};

template <class T>
HWY_INLINE Cx<T> over_a_block(Cx<T> turn) {
  for (std::size_t steps = 1; steps < longest_block; steps *= 2) {
    turn = turn * turn;
  }
  return turn;
}

/// The innermost loop of most work. Over so few steps a running 2 m / z will do.
template <class T, class Reader, class Z>
HWY_INLINE void add_block_upward(Reader reader, std::size_t first, Ladder<T, Z>& ladder,
                                 BlockCosines<T> cosines, ModeSums<T, false>& sums) {
  Z factor = static_cast<double>(first) * ladder.two_over_z;
  const auto step = [&](std::size_t m) HWY_ATTR __attribute__((always_inline)) {
    sums.add_term(reader.value(m), reader.slot(m, Coefficients::error_squared), ladder, 0,
                  cosines.take());
    if constexpr (T::extended) {
      factor = static_cast<double>(m + 1) * ladder.two_over_z;
      const Cx<T> next = inlined_mul_add(factor, ladder.pair.upper, -ladder.pair.lower);
      ladder.pair.lower = std::exchange(ladder.pair.upper, next);
    } else {
      factor = factor + ladder.two_over_z;
      ladder.step_up_by(factor);
    }
  };
  if constexpr (T::extended) {
    for (std::size_t k = 0; k < longest_block; ++k) {
      step(first + k);
    }
  } else {
#pragma GCC unroll 8
    for (std::size_t k = 0; k < longest_block; ++k) {
      step(first + k);
    }
  }
}

/// The same for the orders below `end`, whose cosine is the first.
template <class T, class Reader>
HWY_INLINE void add_block_downward(Reader reader, std::size_t end, Ladder<T, Cx<T>>& ladder,
                                   BlockCosines<T> cosines, ModeSums<T, false>& sums) {
  cosines.take();
  auto order = static_cast<double>(end);
  for (std::size_t m = end; m-- > end - longest_block; --order) {
    const Cx<T> next =
        inlined_mul_add(order * ladder.two_over_z, ladder.pair.lower, -ladder.pair.upper);
    ladder.pair.upper = std::exchange(ladder.pair.lower, next);
    sums.add_term(reader.value(m), reader.slot(m, Coefficients::error_squared), ladder, 0,
                  cosines.take());
  }
}

template <class T, bool Gradient, class Reader, class Z>
HWY_NOINLINE SummedSeries<T, Gradient> sum_hankel(Reader reader, std::size_t orders,
                                                  std::size_t block, Z z, Cx<T> turn) {
  using Sums = ModeSums<T, Gradient>;
  SummedSeries<T, Gradient> series{Sums::zero(), Sums::zero()};
  Ladder<T, Z> ladder = hankel_ladder<T>(z);
  Cx<T> phase = as_complex(T(1.0));
  const Cx<T> block_turn = over_a_block(turn);
  for (std::size_t first = 0; first < orders; first += block) {
    ladder.rescale();
    Sums sums = Sums::zero();
    if (!Gradient && block == longest_block) {
      if constexpr (!Gradient) {
        add_block_upward(reader, first, ladder, BlockCosines<T>(phase, turn), sums);
      }
      phase = phase * block_turn;
    } else {
      for (std::size_t m = first; m < first + block; ++m) {
        const auto order = static_cast<double>(m);
        sums.add_term(reader.value(m), reader.slot(m, Coefficients::error_squared), ladder, order,
                      phase);
        ladder.step_up(order);
        phase = phase * turn;
      }
    }
    const BaseOf<T> weight =
        block_weight(ladder.pair.exponent + reader.slot(first, Coefficients::exponent));
    series.all.add(sums, weight);
    if (first + longest_block >= orders) {
      series.last.add(sums, weight);
    }
  }
  return series;
}

/// J is known only to within a factor until order 0, so the sums move with the block's exponent.
template <class T, bool Gradient, class Reader>
HWY_NOINLINE SummedSeries<T, Gradient> sum_bessel(Reader reader, std::size_t orders,
                                                  std::size_t block, Cx<T> z, T angle, Cx<T> turn) {
  using Base = BaseOf<T>;
  using Sums = ModeSums<T, Gradient>;
  Sums all = Sums::zero();
  Sums last = Sums::zero();
  Ladder<T, Cx<T>> ladder = bessel_ladder<T>(z, orders);
  auto order = static_cast<double>(orders);
  // The phase runs down from its top value; its drift at order 0 is one of the errors that
  // would not cancel, so it is taken afresh every so often.
  constexpr std::size_t rephase_mask = 63;
  Cx<T> phase = exact_phasor(order, angle);
  const Cx<T> block_turn = over_a_block(conj(turn));
  Base exponent = -1e300;
  Base last_exponent = 0.0;
  for (std::size_t end = orders; end > 0; end -= block) {
    ladder.rescale();
    if ((end & rephase_mask) == 0) {
      phase = exact_phasor(order, angle);
    }
    Sums sums = Sums::zero();
    if (!Gradient && block == longest_block) {
      if constexpr (!Gradient) {
        add_block_downward(reader, end, ladder, BlockCosines<T>(phase, conj(turn)), sums);
      }
      phase = phase * block_turn;
      order -= longest_block;
    } else {
      for (std::size_t m = end; m-- > end - block;) {
        --order;
        ladder.step_down(order);
        phase = phase * conj(turn);
        sums.add_term(reader.value(m), reader.slot(m, Coefficients::error_squared), ladder, order,
                      phase);
      }
    }
    const Base own = ladder.pair.exponent + reader.slot(end - block, Coefficients::exponent);
    sums.add(all, block_weight(exponent - own));
    all = sums;
    exponent = own;
    if (end + longest_block > orders) {
      last = all;
      last_exponent = own;
    }
  }
  const Scaled<Cx<T>> unit = bessel_normalisation(ladder, hankel01<T>(z));
  SummedSeries<T, Gradient> series{Sums::zero(), Sums::zero()};
  all.multiply(unit.mantissa);
  last.multiply(unit.mantissa);
  series.all.add(all, power_of_two(exponent + unit.exponent));
  series.last.add(last, power_of_two(last_exponent + unit.exponent));
  return series;
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
