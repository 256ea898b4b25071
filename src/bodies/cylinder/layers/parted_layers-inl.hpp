// The body at kz = 0, where Ez and Hz part and each matrix of CoupledLayers is a number. This
// kernel stays beside that one for its speed (a sweep is mostly this, and matrices take four times
// the arithmetic), and because it carries a bound on its rounding.

#if defined(CREEPWAVE_PARTED_LAYERS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_PARTED_LAYERS_INL
#undef CREEPWAVE_PARTED_LAYERS_INL
#else
#define CREEPWAVE_PARTED_LAYERS_INL
#endif

#include <algorithm>
#include <optional>
#include <vector>

#include "bodies/cylinder/layers/interface_match-inl.hpp"
#include "bodies/cylinder/layers/lane_media-inl.hpp"
#include "bodies/cylinder/layers/recursion-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

template <class T>
using Amplitude = ScaledAmplitude<Uncertain<T>, BaseOf<T>>;

template <class T>
using PartedDrive = Drive<Uncertain<T>, BaseOf<T>>;

/// Sums the waves that go to and fro between the two sides of a source.
template <class T>
HWY_NOINLINE void add_reflections(const Uncertain<T>& below, const Uncertain<T>& above,
                                  Uncertain<T>& inward, Uncertain<T>& outward) {
  const Uncertain<T> loop = below * above;
  const Cx<T> gain = reciprocal(as_complex(T(1.0)) - loop.value);
  const Uncertain<T> round_trips{gain, (loop.error + 2.0) * norm(leading(gain))};
  const Uncertain<T> own = inward;
  inward = (own + above * outward) * round_trips;
  outward = (outward + below * own) * round_trips;
}

template <class T, class Waves = RadialWaves<T>>
class PartedLayers {
 public:
  using Base = BaseOf<T>;

  struct Layer {
    Waves outer;
    Waves inner;
    Coupling<T> coupling;
    /// (J z H' - z J' H) / p
    Cx<T> wronskian;
    /// Of an inward wave at the inner interface, and of an outward one at the outer.
    Match<T> within;
    Match<T> without;
  };

  /// Waves start at `site`, or without one come from outside, and reach the `wanted` regions.
  HWY_NOINLINE PartedLayers(const LaneMedia<T>& media, Polarisation polarisation,
                            std::size_t orders, std::optional<Site> site, RegionRange wanted)
      : body_(media.shape()),
        core_(body_.core_region()),
        driven_(site ? site->region : 0),
        wanted_(wanted.with(driven_)),
        layers_(core_ + 1) {
    std::vector<Cx<T>> wavenumbers(body_.field_regions());
    double least = HUGE_VAL;
    for (std::size_t r = 0; r < wavenumbers.size(); ++r) {
      wavenumbers[r] = media.wavenumber() * media.index(r);
      const double rho = std::min(body_.radii[std::min(r, core_ - 1)],
                                  site && r == driven_ ? off_axis(body_, site->rho) : HUGE_VAL);
      least = std::min(least, rho * least_modulus(wavenumbers[r]));
    }
    block_ = safe_block(static_cast<double>(orders), least);

    for (std::size_t r = 0; r < wavenumbers.size(); ++r) {
      Layer& layer = layers_[r];
      const Cx<T> p = media.flux_divisor(r, polarisation);
      const Cx<T> inverse_p = reciprocal(p);
      layer.coupling = {inverse_p, magnitude(inverse_p), magnitude(p),
                        split_two_over_pi.high * sqrt(norm(leading(inverse_p)))};
      layer.wronskian = T(split_two_over_pi) * times_i(inverse_p);
      if (r > 0) {
        const Needs needs = r == core_ && r != driven_ ? Needs::bessel : Needs::both;
        start(layer.outer, body_.radii[r - 1] * wavenumbers[r], needs, orders);
      }
      if (r < core_) {
        start(layer.inner, body_.radii[r] * wavenumbers[r], Needs::both, orders);
      }
    }
    if (site) {
      start(at_site_, off_axis(body_, site->rho) * wavenumbers[driven_], waves_in(driven_, core_),
            orders);
    }
    wall_ = wall_trace(media, polarisation);
  }

  /// Exponents change only at multiples of this.
  [[nodiscard]] std::size_t block() const { return block_; }
  [[nodiscard]] HWY_INLINE const Layer& operator[](std::size_t r) const { return layers_[r]; }
  [[nodiscard]] HWY_INLINE const Waves& at_site() const { return at_site_; }
  /// The order in each lane.
  [[nodiscard]] HWY_INLINE Base order() const { return order_; }

  /// Call with m = 0, Waves::orders_at_once and so on.
  HWY_INLINE void move_to(std::size_t m) {
    for (Waves* waves : waves_) {
      waves->move_to(m);
    }
    order_ = lane_orders_ + static_cast<double>(m);
    if (driven_ < core_) {
      reflect<Heading::inward>(*this, core_, driven_);
    }
    if (driven_ > 0) {
      reflect_outward();
    }
  }

  HWY_INLINE void respond_to(PartedDrive<T>& drive,
                             RegionAmplitudes<Amplitude<T>>* amplitudes) const {
    respond(*this, core_, driven_, drive, wanted_, amplitudes);
  }

  template <Heading Way>
  [[nodiscard]] HWY_INLINE Trace<T> last_trace() const {
    if constexpr (Way == Heading::inward) {
      const Layer& core = layers_[core_];
      return body_.core == Core::penetrable
                 ? pure_trace(core.outer.bessel, core.outer, core.coupling, order_)
                 : wall_;
    }
    const Layer& air = layers_[0];
    return pure_trace(air.inner.hankel, air.inner, air.coupling, order_);
  }

  template <Heading Way>
  HWY_INLINE void meet(std::size_t r, const Trace<T>& trace) {
    Layer& layer = layers_[r];
    if constexpr (Way == Heading::inward) {
      layer.within = match(trace, layer.inner.bessel, layer.inner.hankel, layer.inner,
                           layer.coupling, layer.wronskian, order_, r < wanted_.last);
    } else {
      layer.without = match(trace, layer.outer.hankel, layer.outer.bessel, layer.outer,
                            layer.coupling, -layer.wronskian, order_, r > wanted_.first);
    }
  }

  template <Heading Way>
  [[nodiscard]] HWY_INLINE Trace<T> cross(std::size_t r) const {
    const Layer& layer = layers_[r];
    const Base trip = round_trip(layer.outer.exponent, layer.inner.exponent);
    if constexpr (Way == Heading::inward) {
      return mixed_trace(layer.outer.bessel, layer.outer.hankel,
                         scaled(layer.within.reflection, trip), layer.outer, layer.coupling,
                         order_);
    }
    return mixed_trace(layer.inner.hankel, layer.inner.bessel,
                       scaled(layer.without.reflection, trip), layer.inner, layer.coupling, order_);
  }

  template <Heading Way>
  [[nodiscard]] HWY_INLINE Uncertain<T> transmitted(std::size_t r, const Uncertain<T>& wave) const {
    const Layer& layer = layers_[r];
    return passed_on(wave, (Way == Heading::inward ? layer.within : layer.without).transmission);
  }

 private:
  void start(Waves& waves, Cx<T> z, Needs needs, std::size_t orders) {
    waves.start(z, needs, orders, block_);
    waves_.push_back(&waves);
  }

  /// Most sources are outside, and their loop is the shorter without this.
  HWY_NOINLINE void reflect_outward() { reflect<Heading::outward>(*this, core_, driven_); }

  /// What a core without a field imposes; for an impedance, Ellis's (8e).
  [[nodiscard]] Trace<T> wall_trace(const LaneMedia<T>& media, Polarisation polarisation) const {
    const Cx<T> one = as_complex(T(1.0));
    if (body_.core == Core::impedance) {
      const Cx<T> z = (body_.radii.back() * media.wavenumber()) * media.index(core_);
      const Cx<T> flux = -times_i(z * reciprocal(media.flux_divisor(core_, polarisation)));
      return {one, flux, base_roundings * magnitude(flux), 1.0, 0.0};
    }
    if (polarisation == Polarisation::ez) {
      return {complex_zero<T>(), one, 0.0, 1.0, 0.0};
    }
    return {one, complex_zero<T>(), 0.0, 1.0, 0.0};
  }

  const TunedCylinder& body_;
  std::size_t core_;
  std::size_t driven_;
  RegionRange wanted_;
  std::size_t block_;
  std::vector<Layer> layers_;
  std::vector<Waves*> waves_;
  Base lane_orders_ = Base::generate(
      [](std::size_t lane) { return static_cast<double>(lane % Waves::orders_at_once); });
  Base order_;
  Waves at_site_;
  Trace<T> wall_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
