// An oblique wave's field in one region, with one observer in each lane.

#if defined(CREEPWAVE_OBLIQUE_SUM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_OBLIQUE_SUM_INL
#undef CREEPWAVE_OBLIQUE_SUM_INL
#else
#define CREEPWAVE_OBLIQUE_SUM_INL
#endif

#include "bodies/cylinder/methods/far/oblique_modes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

template <class T>
class ObliqueSum {
 public:
  using Base = BaseOf<T>;

  HWY_NOINLINE explicit ObliqueSum(const ObliqueJob& job)
      : job_(job),
        direction_(direction_at<T>(job.modes.wave.theta)),
        wavenumber_(LaneMedia<T>(job.body).wavenumber()),
        needs_(waves_in(job.region, job.body.core_region())),
        even_(job.modes.wave.polarisation == Polarisation::ez ? 0 : 1) {
    const Cx<T> eps = complex_of<T>(job.body.media[job.region].permittivity);
    const Cx<T> mu = complex_of<T>(job.body.media[job.region].permeability);
    medium_ = {as_complex(-direction_.re), eps, mu,
               eps * mu - as_complex(T(1.0)) + as_complex(direction_.im * direction_.im)};
    kappa_ = sqrt(medium_.kappa_squared);
  }

  void run(std::span<UnitDipoleField> fields) const {
    for (std::size_t first = 0; first < fields.size(); first += T::lanes) {
      const std::size_t count = std::min(T::lanes, fields.size() - first);
      run_lanes(job_.observers.subspan(first, count), fields.subspan(first, count));
    }
  }

 private:
  /// Of Ez or of i Hz: its value, D times it, and the order times it.
  struct Sum {
    Cx<T> value;
    Cx<T> slope;
    Cx<T> order;
    /// Of the gradient times rho: the size of its terms, and their error.
    Base size;
    Base error;
  };
  using Sums = std::array<Sum, 2>;

  /// An implicit constructor would not be compiled for the target.
  HWY_INLINE static Sums no_sums() {
    const Sum none{complex_zero<T>(), complex_zero<T>(), complex_zero<T>(), 0.0, 0.0};
    return {none, none};
  }

  /// One cylinder function's part of one order. `cut` is the share that counts as the remainder.
  HWY_INLINE static void add_wave(const ObliqueModes::Amplitude& amplitude, const Wave<T>& wave,
                                  Base exponent, Base rate, double cut, Sums& mode) {
    const Base power = power_of_two(exponent + amplitude.exponent, -600);
    const Cx<T> value = scaled(wave.value, power);
    const Cx<T> slope = scaled(wave.slope, power);
    const Base gradient = mul_add(rate, magnitude(value), magnitude(slope));
    for (std::size_t k = 0; k < 2; ++k) {
      const Cx<T> weight = in_every_lane<T>(amplitude.mantissa[k]);
      mode[k].value = mul_add(weight, value, mode[k].value);
      mode[k].slope = mul_add(weight, slope, mode[k].slope);
      mode[k].size = mul_add(Base(amplitude.size[k]), gradient, mode[k].size);
      mode[k].error =
          mul_add(Base(amplitude.error[k] + cut * amplitude.size[k]), gradient, mode[k].error);
    }
  }

  /// With the order -m, a term goes as 2 cos(m phi) or as 2i sin(m phi). The i is left to the end.
  [[nodiscard]] HWY_NOINLINE Sums summed(const Cx<T>& z, const Cx<T>& step) const {
    RadialWaves<T> waves;
    waves.start(z, needs_, job_.orders,
                safe_block(static_cast<double>(job_.orders), least_modulus(z)));
    const std::vector<ObliqueModes::Mode>& modes = job_.modes.regions[job_.region];
    const double remainder = remainder_share(job_.orders, job_.log_accuracy);
    Sums sums = no_sums();
    Cx<T> turn = as_complex(T(1.0));
    for (std::size_t m = 0; m < job_.orders; ++m) {
      const auto order = static_cast<double>(m);
      const double cut = m + measuring_orders < job_.orders ? 0 : remainder;
      waves.move_to(m);
      Sums mode = no_sums();
      if (needs_ != Needs::bessel) {
        add_wave(modes[m].hankel, waves.hankel, waves.exponent, waves.modulus + order, cut, mode);
      }
      if (needs_ != Needs::hankel) {
        add_wave(modes[m].bessel, waves.bessel, -waves.exponent, waves.modulus + order, cut, mode);
      }
      for (std::size_t k = 0; k < 2; ++k) {
        const T own = k == even_ ? turn.re : turn.im;
        sums[k].value = mul_add(own, mode[k].value, sums[k].value);
        sums[k].slope = mul_add(own, mode[k].slope, sums[k].slope);
        sums[k].order =
            mul_add(order * (k == even_ ? turn.im : turn.re), mode[k].value, sums[k].order);
        sums[k].size = mul_add(Base(2.0), mode[k].size, sums[k].size);
        sums[k].error = mul_add(Base(2.0), mode[k].error, sums[k].error);
      }
      turn = m == 0 ? 2.0 * step : turn * step;
    }
    sums[even_].order = times_i(sums[even_].order);
    sums[1 - even_].value = times_i(sums[1 - even_].value);
    sums[1 - even_].slope = times_i(sums[1 - even_].slope);
    return sums;
  }

  /// exp(-i z cos phi), where z is kappa k0 rho.
  HWY_NOINLINE void add_incident(T z, const Cx<T>& step, Sums& sums) const {
    const Vector2<T> on_axis = incident_on_axis(job_.modes.wave.polarisation, direction_);
    const Cx<T> wave = (even_ == 0 ? on_axis.e : on_axis.g) * unit_phasor(-(z * step.re));
    Sum& sum = sums[even_];
    sum.value = sum.value + wave;
    sum.slope = mul_add(-(z * step.re), times_i(wave), sum.slope);
    sum.order = mul_add(z * step.im, wave, sum.order);
    const Base size = 2.0 * leading(z) * magnitude(wave);
    sum.size = sum.size + size;
    sum.error = sum.error + job_.modes.scattered_error * size;
  }

  HWY_NOINLINE void run_lanes(std::span<const ObliqueObserver> observers,
                              std::span<UnitDipoleField> fields) const {
    const auto at = [&](std::size_t lane) -> const ObliqueObserver& {
      return observers[std::min(lane, observers.size() - 1)];
    };
    const T radius =
        wavenumber_ *
        T(Base::generate([&](std::size_t lane) { return off_axis(job_.body, at(lane).rho); }));
    const T along = medium_.beta.re * wavenumber_ *
                    T(Base::generate([&](std::size_t lane) { return at(lane).z; }));
    const Cx<T> step =
        unit_phasor(joined_lanes<T>([&](std::size_t lane) { return at(lane).angle; }));
    const Cx<T> z = radius * kappa_;
    Sums sums = summed(z, step);
    if (job_.region == 0) {
      add_incident(z.re, step, sums);
    }
    const Sum& e = sums[0];
    const Sum& g = sums[1];
    const ModeField<T> field =
        TransverseField<T>(medium_, radius)({e.value, e.slope, g.order, g.value, g.slope, e.order});
    const Cx<T> phase = unit_phasor(along);
    for (std::size_t c = 0; c < field.size(); ++c) {
      const auto lanes = split_lanes(phase * field[c]);
      for (std::size_t lane = 0; lane < fields.size(); ++lane) {
        fields[lane].components[c] = {lanes[lane].re.high, lanes[lane].im.high};
      }
    }
    set_errors(sums, leading(radius), abs(leading(along)), fields);
  }

  /// The arguments' rounding turns the phase, and each order adds to that of the recurrences.
  HWY_NOINLINE void set_errors(const Sums& sums, Base radius, Base along,
                               std::span<UnitDipoleField> fields) const {
    const Base kappa = magnitude(kappa_);
    const Base square = magnitude(medium_.kappa_squared);
    // Where eps mu is near beta^2, kappa^2 is a difference.
    const Base loss = job_.region == 0
                          ? Base(1.0)
                          : max(Base(1.0), magnitude(medium_.permittivity * medium_.permeability -
                                                     as_complex(T(1.0))) /
                                               square);
    const Base rounding =
        T::unit_roundoff *
        (loss * (32.0 + 8.0 * radius * kappa + 8 * static_cast<double>(job_.orders)) + 8.0 * along);
    const std::array errors{mul_add(rounding, sums[0].size, sums[0].error),
                            mul_add(rounding, sums[1].size, sums[1].error)};
    for (std::size_t k = 0; k < 2; ++k) {
      const Base other = magnitude(k == 0 ? medium_.permeability : medium_.permittivity);
      // `magnitude` is up to sqrt(2) too large.
      const auto lanes =
          (1.5 * ((magnitude(medium_.beta) + kappa) * errors[k] + other * errors[1 - k]) /
           (radius * square))
              .values();
      for (std::size_t lane = 0; lane < fields.size(); ++lane) {
        fields[lane].errors[k] = lanes[lane];
      }
    }
  }

  const ObliqueJob& job_;
  /// exp(i theta)
  Cx<T> direction_;
  T wavenumber_;
  AxialMedium<T> medium_;
  Cx<T> kappa_;
  Needs needs_;
  /// Which of Ez and Hz is even in phi.
  std::size_t even_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
