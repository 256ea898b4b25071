// The total field in one region by the modal series, with its error.

#if defined(CREEPWAVE_REGION_SUM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_REGION_SUM_INL
#undef CREEPWAVE_REGION_SUM_INL
#else
#define CREEPWAVE_REGION_SUM_INL
#endif

#include "bodies/cylinder/methods/field_lanes-inl.hpp"
#include "bodies/cylinder/methods/series/ring-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

template <class T, bool Gradient, bool PerLane>
class RegionSum {
 public:
  using Base = BaseOf<T>;

  RegionSum(const Problem& problem, const LaneMedia<T>& media, const RegionModes& modes,
            std::size_t block, std::size_t region, const Truncation& truncation)
      : problem_(problem),
        modes_(modes),
        block_(block),
        region_(region),
        truncation_(truncation),
        wavenumber_(media.wavenumber()),
        index_(media.index(region)),
        path_size_(path_size(media)) {}

  /// `ring`, if given, is that of `rho`.
  template <class One = Single>
  [[nodiscard]] HWY_NOINLINE FieldLanes<T> at(Base rho, T angle,
                                              const Ring<One, Gradient>* ring = nullptr) const {
    using Reader = CoefficientReader<T, PerLane>;
    const Cx<T> half_turn = unit_phasor(0.5 * angle);
    const T twice_sine = half_turn.im + half_turn.im;
    const Cx<T> turn{neg_mul_add(twice_sine, half_turn.im, T(1.0)), twice_sine * half_turn.re};
    const T distance = wavenumber_ * T(max(rho, Base(off_axis(problem_.body, 0))));
    const Cx<T> z = distance * index_;
    const std::size_t orders = truncation_.orders;
    const std::size_t block = block_at(z);

    SummedSeries<T, Gradient> series;
    const bool on_ring = !PerLane && ring != nullptr;
    if (on_ring) {
      series = ring->sum(half_turn, turn);
    } else if (region_ == 0) {
      series = sum_hankel<T, Gradient>(Reader(modes_.hankel), orders, block, distance, turn);
    } else {
      series = sum_bessel<T, Gradient>(Reader(modes_.bessel), orders, block, z, angle, turn);
    }
    if (!on_ring && region_ > 0 && !modes_.hankel.data.empty()) {
      const auto outgoing = sum_hankel<T, Gradient>(Reader(modes_.hankel), orders, block, z, turn);
      series.all.add(outgoing.all, 1.0);
      series.last.add(outgoing.last, 1.0);
    }

    FieldLanes<T> field =
        region_ == problem_.source_region() ? incident({rho, half_turn, turn}) : no_field<T>();
    add_series(series, distance, magnitude(z), magnitude(turn.im), field);
    return field;
  }

  /// `One` is T with one lane.
  template <class One>
  [[nodiscard]] HWY_NOINLINE std::unique_ptr<Ring<One, Gradient>> ring_at(double rho) const {
    // Not make_unique, which is compiled without this target's vectors.
    using Made = std::unique_ptr<Ring<One, Gradient>>;
    const LaneMedia<One> media(problem_.body);
    const One distance = media.wavenumber() * One(off_axis(problem_.body, rho));
    if (region_ == 0) {
      return Made(new Ring<One, Gradient>(modes_, truncation_.orders, block_, distance));
    }
    const Cx<One> z = distance * media.index(region_);
    return Made(new Ring<One, Gradient>(modes_, truncation_.orders, block_at(z), z));
  }

 private:
  /// Outside, no argument is smaller than those which set the table's block.
  template <class Z>
  [[nodiscard]] HWY_INLINE std::size_t block_at(const Z& z) const {
    const auto orders = static_cast<double>(truncation_.orders);
    return region_ == 0 ? block_ : std::min(block_, safe_block(orders, least_modulus(z)));
  }

  /// The sum of |k rho| over the ends of the way from the source to the region. Their roundings
  /// turn the phase of every term alike.
  [[nodiscard]] Base path_size(const LaneMedia<T>& media) const {
    const Site source = problem_.site.value_or(Site{});
    const Base reach = magnitude(media.index(source.region)) * source.rho;
    const double boundary = problem_.body.radii[region_ > 0 ? region_ - 1 : 0];
    return leading(wavenumber_) * mul_add(magnitude(index_), Base(2 * boundary), reach);
  }

  [[nodiscard]] HWY_INLINE FieldLanes<T> incident(const LanePlaces<T>& at) const {
    // A real index takes a faster kernel.
    const OwnWave<T> own = region_ == 0 ? own_wave_of(problem_.source, wavenumber_, T(1.0), at)
                                        : own_wave_of(problem_.source, wavenumber_, index_, at);
    return {own.value, own.radial, own.angular, own.value_error, own.gradient_error, 0.0};
  }

  /// Roundings of different terms add as a random walk; those that all terms share add directly.
  /// What was cut off is a geometric series that starts below the last terms.
  HWY_INLINE void add_series(const SummedSeries<T, Gradient>& series, T distance, Base modulus,
                             Base sine, FieldLanes<T>& field) const {
    const auto orders = static_cast<double>(truncation_.orders);
    // Each argument k rho rounds three times, and each order of a recurrence once.
    const Base shared = T::unit_roundoff * (3.0 * (path_size_ + modulus) + orders);
    // The last terms are known by their noise, which is orders + base_roundings times their size.
    // They fall by a neper in orders / log_accuracy orders.
    const double tail_share =
        tail_fall_ * (1 + orders / truncation_.log_accuracy) / (orders + base_roundings);

    // In line with the source, errors that are smooth in the order add up as well: by the root of
    // the number of orders that stay in phase, of which about half count.
    const Base coherence = max(Base(1.0), 0.5 * std::sqrt(orders) / (1.0 + orders * sine));
    const Base value_noise = coherence * sqrt(series.all.value_noise);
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
      const Base noise = coherence * leading(inverse) * sqrt(series.all.gradient_noise);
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
  /// What a taper lets through from the singularity at the source. It multiplies the noise,
  /// which is at least base_roundings times the terms, so a tenth still leaves a margin.
  double leak_ = truncation_.taper_start > 0 ? std::exp(-truncation_.log_accuracy) / 10 : 0;
  /// Over the last block the terms fall at least at their mean rate; half of that is counted on.
  double tail_fall_ = std::exp(-0.5 * longest_block * truncation_.log_accuracy /
                               static_cast<double>(truncation_.orders));
  T wavenumber_;
  Cx<T> index_;
  Base path_size_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
