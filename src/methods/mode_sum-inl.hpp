// Sums the modal series at one observer in each lane.

#if defined(CREEPWAVE_MODE_SUM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_MODE_SUM_INL
#undef CREEPWAVE_MODE_SUM_INL
#else
#define CREEPWAVE_MODE_SUM_INL
#endif

#include "methods/incident-inl.hpp"
#include "methods/mode_table-inl.hpp"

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

  /// `phase` is exp(i m phi).
  template <class Z>
  HWY_INLINE void add_term(Cx<T> coefficient, Base error_squared, const Ladder<T, Z>& ladder,
                           double m, Cx<T> phase) {
    const Cx<T> wave = ladder.pair.lower;
    const Base size = norm(leading(wave));
    value_noise = mul_add(error_squared, size, value_noise);
    if constexpr (Gradient) {
      const Cx<T> term = coefficient * wave;
      const Cx<T> slope = ladder.slope(m);
      value = mul_add(phase.re, term, value);
      angular = neg_mul_add(m * phase.im, term, angular);
      radial = mul_add(phase.re * coefficient, slope, radial);
      gradient_noise =
          mul_add(error_squared, mul_add(Base(m * m), size, norm(leading(slope))), gradient_noise);
    } else {
      value = mul_add(phase.re * coefficient, wave, value);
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
  return select(exponent < -480.0, Base(0.0), power_of_two(exponent));
}

template <class T, bool Gradient, class Reader, class Z>
HWY_NOINLINE SummedSeries<T, Gradient> sum_hankel(Reader reader, std::size_t orders,
                                                  std::size_t block, Z z, Cx<T> turn) {
  using Sums = ModeSums<T, Gradient>;
  SummedSeries<T, Gradient> series{Sums::zero(), Sums::zero()};
  Ladder<T, Z> ladder = hankel_ladder<T>(z);
  Cx<T> phase = as_complex(T(1.0));
  double order = 0;
  for (std::size_t first = 0; first < orders; first += block) {
    ladder.rescale();
    Sums sums = Sums::zero();
    for (std::size_t m = first; m < first + block; ++m) {
      sums.add_term(reader.value(m), reader.slot(m, Coefficients::error_squared), ladder, order,
                    phase);
      ladder.step_up(order);
      phase = phase * turn;
      ++order;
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
  Base exponent = -1e300;
  Base last_exponent = 0.0;
  for (std::size_t end = orders; end > 0; end -= block) {
    ladder.rescale();
    if ((end & rephase_mask) == 0) {
      phase = exact_phasor(order, angle);
    }
    Sums sums = Sums::zero();
    for (std::size_t m = end; m-- > end - block;) {
      --order;
      ladder.step_down(order);
      phase = phase * conj(turn);
      sums.add_term(reader.value(m), reader.slot(m, Coefficients::error_squared), ladder, order,
                    phase);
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

/// The total field in one region.
template <class T, bool Gradient, bool PerLane>
class RegionSum {
 public:
  using Base = BaseOf<T>;

  RegionSum(const LaneMedia<T>& media, const RegionModes& modes, std::size_t block,
            std::size_t region, const Truncation& truncation)
      : problem_(media.shape()),
        modes_(modes),
        block_(block),
        region_(region),
        truncation_(truncation),
        wavenumber_(media.wavenumber()),
        index_(media.index(region)),
        path_size_(path_size(media)) {}

  [[nodiscard]] HWY_NOINLINE FieldLanes<T> at(Base rho, T angle) const {
    using Reader = CoefficientReader<T, PerLane>;
    const Cx<T> turn = unit_phasor(angle);
    const T distance = wavenumber_ * T(max(rho, Base(axis_clearance * problem_.body.radii[0])));
    const Cx<T> z = distance * index_;
    const std::size_t orders = truncation_.orders;
    const std::size_t block =
        std::min(block_, safe_block(static_cast<double>(orders), 0.7 * smallest(magnitude(z))));

    SummedSeries<T, Gradient> series;
    if (region_ == 0) {
      series = sum_hankel<T, Gradient>(Reader(modes_.hankel), orders, block, distance, turn);
    } else {
      series = sum_bessel<T, Gradient>(Reader(modes_.bessel), orders, block, z, angle, turn);
    }
    if (region_ > 0 && !modes_.hankel.data.empty()) {
      const auto outgoing = sum_hankel<T, Gradient>(Reader(modes_.hankel), orders, block, z, turn);
      series.all.add(outgoing.all, 1.0);
      series.last.add(outgoing.last, 1.0);
    }

    FieldLanes<T> field = region_ == problem_.source_region ? incident(rho, angle, turn) : no_field<T>();
    add_series(series, distance, magnitude(z), field);
    return field;
  }

 private:
  /// The sum of |k rho| over the ends of the way from the source to the region. Their roundings
  /// turn the phase of every term alike.
  [[nodiscard]] Base path_size(const LaneMedia<T>& media) const {
    const std::size_t source = problem_.source_region;
    const Base reach = magnitude(media.index(source)) *
                       (problem_.plane_wave() ? 0 : problem_.source_rho);
    const double boundary = problem_.body.radii[region_ > 0 ? region_ - 1 : 0];
    return leading(wavenumber_) * mul_add(magnitude(index_), Base(2 * boundary), reach);
  }

  [[nodiscard]] HWY_INLINE FieldLanes<T> incident(Base rho, T angle, Cx<T> turn) const {
    if (problem_.plane_wave()) {
      return plane_wave(wavenumber_, rho, turn);
    }
    const Cx<T> half_turn = unit_phasor(0.5 * angle);
    if (region_ == 0) {
      return line_source_wave(wavenumber_, T(1.0), problem_.source_rho, rho, half_turn);
    }
    return line_source_wave(wavenumber_, index_, problem_.source_rho, rho, half_turn);
  }

  /// Roundings of different terms add as a random walk; those that all terms share add directly.
  /// What was cut off is a geometric series that starts below the last terms.
  HWY_INLINE void add_series(const SummedSeries<T, Gradient>& series, T distance, Base modulus,
                             FieldLanes<T>& field) const {
    const auto orders = static_cast<double>(truncation_.orders);
    const Base shared = T::unit_roundoff * (3.0 * (path_size_ + modulus) + orders);
    const double tail_share = (1 + orders / truncation_.nepers) / (orders + base_roundings);

    const Base value_noise = sqrt(series.all.value_noise);
    const Base rounding = mul_add(shared, magnitude(series.all.value),
                                  mul_add(Base(T::unit_roundoff), value_noise, field.value_error));
    const Base tail = mul_add(Base(tail_share), sqrt(series.last.value_noise), leak_ * value_noise);
    field.value = field.value + series.all.value;
    field.value_error = rounding + tail;
    field.truncation_margin = rounding - tail;

    if constexpr (Gradient) {
      const T inverse = reciprocal(distance);
      const Cx<T> radial = inverse * series.all.radial;
      const Cx<T> angular = inverse * series.all.angular;
      const Base noise = leading(inverse) * sqrt(series.all.gradient_noise);
      const Base gradient_rounding =
          mul_add(shared, magnitude(radial) + magnitude(angular),
                  mul_add(Base(T::unit_roundoff), noise, field.gradient_error));
      const Base gradient_tail =
          mul_add(tail_share * leading(inverse), sqrt(series.last.gradient_noise), leak_ * noise);
      field.radial = field.radial + radial;
      field.angular = field.angular + angular;
      field.gradient_error = gradient_rounding + gradient_tail;
      field.truncation_margin = min(field.truncation_margin, gradient_rounding - gradient_tail);
    }
  }

  const Problem& problem_;
  const RegionModes& modes_;
  std::size_t block_;
  std::size_t region_;
  Truncation truncation_;
  /// What a taper lets through from the singularity at the source.
  double leak_ = truncation_.taper_start > 0 ? std::exp(-truncation_.nepers) / 10 : 0;
  T wavenumber_;
  Cx<T> index_;
  Base path_size_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
