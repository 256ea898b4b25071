// The response of a layered body to each mode of a source, at a cost linear in the layers.

#if defined(CREEPWAVE_MODE_SOLVER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_MODE_SOLVER_INL
#undef CREEPWAVE_MODE_SOLVER_INL
#else
#define CREEPWAVE_MODE_SOLVER_INL
#endif

#include <algorithm>
#include <vector>

#include "body/interface_match-inl.hpp"
#include "body/lane_media-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// A coefficient, to be multiplied by 2^exponent.
template <class T>
struct Amplitude {
  Uncertain<T> mantissa;
  BaseOf<T> exponent;
};

/// In each region mode m is A J_m(k rho) + B H_m(k rho), plus the source's own wave in its region.
template <class T, class Waves = RadialWaves<T>>
class ModeSolver {
 public:
  using Base = BaseOf<T>;

  struct Region {
    Amplitude<T> bessel;
    Amplitude<T> hankel;
    Waves outer;
    Waves inner;
    Coupling<T> coupling;
    /// (J z H' - z J' H) / p
    Cx<T> wronskian;
    /// At the interface that faces away from the source.
    Match<T> match;
  };

  /// Amplitudes are found for the regions from `first` to `last`, and for the source's.
  HWY_NOINLINE ModeSolver(const LaneMedia<T>& media, std::size_t orders, std::size_t first,
                          std::size_t last)
      : problem_(media.shape()),
        core_(problem_.body.core_region()),
        source_region_(problem_.source_region),
        first_(std::min(first, source_region_)),
        last_(std::max(last, source_region_)),
        regions_(core_ + 1) {
    const Body& body = problem_.body;
    const double source_rho = std::max(problem_.source_rho, axis_clearance * body.radii.front());
    std::vector<Cx<T>> wavenumbers(body.field_regions());
    double least = HUGE_VAL;
    for (std::size_t r = 0; r < wavenumbers.size(); ++r) {
      wavenumbers[r] = media.wavenumber() * media.index(r);
      const double rho =
          std::min(body.radii[std::min(r, core_ - 1)], r == source_region_ ? source_rho : HUGE_VAL);
      least = std::min(least, 0.7 * rho * smallest(magnitude(wavenumbers[r])));
    }
    block_ = safe_block(static_cast<double>(orders), least);

    for (std::size_t r = 0; r < wavenumbers.size(); ++r) {
      Region& region = regions_[r];
      const Cx<T> inverse_p = reciprocal(media.flux_divisor(r));
      region.coupling = {inverse_p, magnitude(inverse_p), magnitude(media.flux_divisor(r)),
                         split_two_over_pi.high * sqrt(norm(leading(inverse_p)))};
      region.wronskian = T(split_two_over_pi) * times_i(inverse_p);
      if (r > 0) {
        const Needs needs = r == core_ && r != source_region_ ? Needs::bessel : Needs::both;
        start(region.outer, body.radii[r - 1] * wavenumbers[r], needs, orders);
      }
      if (r < core_) {
        start(region.inner, body.radii[r] * wavenumbers[r], Needs::both, orders);
      }
    }
    if (problem_.plane_wave()) {
      source_.exponent = 0.0;
    } else {
      // The source's own H, at the source, is part of no field when that is in the core.
      const Needs needs = source_region_ == 0       ? Needs::hankel
                          : source_region_ == core_ ? Needs::bessel
                                                    : Needs::both;
      start(source_, source_rho * wavenumbers[source_region_], needs, orders);
    }
    wall_ = wall_trace(media);
  }

  /// Exponents change only at multiples of this.
  [[nodiscard]] std::size_t block() const { return block_; }
  [[nodiscard]] const Region& region(std::size_t index) const { return regions_[index]; }
  [[nodiscard]] const Waves& at_source() const { return source_; }
  /// The amplitude of J just inside the source's radius, the source's own wave included.
  [[nodiscard]] const Amplitude<T>& inward() const { return inward_; }

  /// The order in each lane, for solve(m).
  [[nodiscard]] HWY_INLINE Base orders_from(std::size_t m) const {
    return lane_orders_ + static_cast<double>(m);
  }

  /// Call with m = 0, Waves::orders_at_once and so on.
  HWY_INLINE void solve(std::size_t m) {
    for (Waves* waves : waves_) {
      waves->move_to(m);
    }
    const Base order = orders_from(m);
    if (source_region_ < core_) {
      reflect_from_within(order);
    }
    if (source_region_ > 0) {
      reflect_from_without(order);
    }
    excite(m, order);
    spread_inward();
    spread_outward();
  }

 private:
  void start(Waves& waves, Cx<T> z, Needs needs, std::size_t orders) {
    waves.start(z, needs, orders, block_);
    waves_.push_back(&waves);
  }

  /// What a core without a field imposes; for an impedance, Ellis's (8e).
  [[nodiscard]] Trace<T> wall_trace(const LaneMedia<T>& media) const {
    const Cx<T> one = as_complex(T(1.0));
    if (problem_.body.core == Core::impedance) {
      const Cx<T> z = (problem_.body.radii.back() * media.wavenumber()) * media.index(core_);
      const Cx<T> flux = -times_i(z * reciprocal(media.flux_divisor(core_)));
      return {one, flux, base_roundings * magnitude(flux), 1.0, 0.0};
    }
    if (problem_.polarisation == Polarisation::ez) {
      return {complex_zero<T>(), one, 0.0, 1.0, 0.0};
    }
    return {one, complex_zero<T>(), 0.0, 1.0, 0.0};
  }

  HWY_INLINE void reflect_from_within(Base m) {
    const Region& core = regions_[core_];
    Trace<T> trace = problem_.body.core == Core::penetrable
                         ? pure_trace(core.outer.bessel, core.outer, core.coupling, m)
                         : wall_;
    for (std::size_t r = core_ - 1;; --r) {
      Region& region = regions_[r];
      const Waves& at = region.inner;
      region.match =
          match(trace, at.bessel, at.hankel, at, region.coupling, region.wronskian, m, r < last_);
      if (r == source_region_) {
        return;
      }
      trace = mixed_trace(region.outer.bessel, region.outer.hankel,
                          scaled(region.match.reflection, round_trip(region.outer, at)),
                          region.outer, region.coupling, m);
    }
  }

  HWY_NOINLINE void reflect_from_without(Base m) {
    const Region& air = regions_[0];
    Trace<T> trace = pure_trace(air.inner.hankel, air.inner, air.coupling, m);
    for (std::size_t r = 1;; ++r) {
      Region& region = regions_[r];
      const Waves& at = region.outer;
      Match<T>& found = r == source_region_ ? source_outer_match_ : region.match;
      found =
          match(trace, at.hankel, at.bessel, at, region.coupling, -region.wronskian, m, r > first_);
      if (r == source_region_) {
        return;
      }
      trace = mixed_trace(region.inner.hankel, region.inner.bessel,
                          scaled(found.reflection, round_trip(at, region.inner)), region.inner,
                          region.coupling, m);
    }
  }

  /// The real part of (-i)^m in each lane.
  static T quarter_turns(std::size_t m) {
    return T(Base::generate([m](std::size_t lane) {
      return std::array{1.0, 0.0, -1.0, 0.0}[(m + lane % Waves::orders_at_once) % 4];
    }));
  }

  HWY_INLINE void excite(std::size_t m, Base order) {
    if (problem_.plane_wave()) {
      const Cx<T> phase{quarter_turns(m), quarter_turns(m + 1)};  // Jacobi-Anger
      inward_ = {{phase, 0.0}, 0.0};
    } else if (source_region_ == 0) {
      inward_ = {uncertain_value(source_.hankel, order), source_.exponent};
    } else if (source_region_ == core_) {
      outward_ = {uncertain_value(source_.bessel, order), -source_.exponent};
    } else {
      excite_between_interfaces(order);
    }
  }

  HWY_NOINLINE void excite_between_interfaces(Base m) {
    const Region& region = regions_[source_region_];
    const Uncertain<T> below = scaled(region.match.reflection, round_trip(source_, region.inner));
    const Uncertain<T> above =
        scaled(source_outer_match_.reflection, round_trip(region.outer, source_));
    const Uncertain<T> loop = below * above;
    const Cx<T> gain = reciprocal(as_complex(T(1.0)) - loop.value);
    const Uncertain<T> echoes{gain, (loop.error + 2.0) * norm(leading(gain))};
    const Uncertain<T> hankel = uncertain_value(source_.hankel, m);
    const Uncertain<T> bessel = uncertain_value(source_.bessel, m);
    inward_ = {(hankel + above * bessel) * echoes, source_.exponent};
    outward_ = {(bessel + below * hankel) * echoes, -source_.exponent};
  }

  HWY_INLINE void spread_inward() {
    Amplitude<T> wave = inward_;
    for (std::size_t r = source_region_; r < core_; ++r) {
      Region& region = regions_[r];
      region.hankel = {wave.mantissa * region.match.reflection,
                       wave.exponent - 2.0 * region.inner.exponent};
      if (r == last_) {
        return;
      }
      Region& next = regions_[r + 1];
      wave = {passed_on(wave.mantissa, region.match.transmission),
              wave.exponent + (next.outer.exponent - region.inner.exponent)};
      next.bessel = wave;
    }
  }

  HWY_INLINE void spread_outward() {
    Amplitude<T> wave = outward_;
    for (std::size_t r = source_region_; r > 0; --r) {
      Region& region = regions_[r];
      const Match<T>& found = r == source_region_ ? source_outer_match_ : region.match;
      region.bessel = {wave.mantissa * found.reflection,
                       wave.exponent + 2.0 * region.outer.exponent};
      if (r == first_) {
        return;
      }
      Region& next = regions_[r - 1];
      wave = {passed_on(wave.mantissa, found.transmission),
              wave.exponent + (region.outer.exponent - next.inner.exponent)};
      next.hankel = wave;
    }
  }

  const Problem& problem_;
  std::size_t core_;
  std::size_t source_region_;
  std::size_t first_;
  std::size_t last_;
  std::size_t block_;
  std::vector<Region> regions_;
  std::vector<Waves*> waves_;
  Base lane_orders_ = Base::generate(
      [](std::size_t lane) { return static_cast<double>(lane % Waves::orders_at_once); });
  Waves source_;
  Match<T> source_outer_match_;
  Trace<T> wall_;
  Amplitude<T> inward_;
  Amplitude<T> outward_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
