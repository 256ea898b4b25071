// The body's response to the mode exp(i nu phi + i beta z), with lengths in units of 1 / k0 and H
// times the impedance of free space. With kappa^2 = eps mu - beta^2, u = (Ez, i Hz) and
// D = rho d/drho, both u and
//   (diag(eps, mu) D u + beta nu (i Hz, Ez)) / kappa^2,
// which is Hphi and Ephi, cross an interface unchanged (docs/methods.md, "The body's response").

#if defined(CREEPWAVE_COUPLED_LAYERS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_COUPLED_LAYERS_INL
#undef CREEPWAVE_COUPLED_LAYERS_INL
#else
#define CREEPWAVE_COUPLED_LAYERS_INL
#endif

#include <vector>

#include "bodies/cylinder/layers/lane_media-inl.hpp"
#include "bodies/cylinder/layers/radial_waves-inl.hpp"
#include "bodies/cylinder/layers/recursion-inl.hpp"
#include "numeric/matrix2-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// Coefficients of Ez and i Hz.
template <class T>
using CoupledAmplitude = ScaledAmplitude<Vector2<T>, BaseOf<T>>;

template <class T>
using CoupledAmplitudes = RegionAmplitudes<CoupledAmplitude<T>>;

template <class T>
using CoupledDrive = Drive<Vector2<T>, BaseOf<T>>;

/// A region's medium at one beta in each lane.
template <class T>
struct AxialMedium {
  Cx<T> beta;
  Cx<T> permittivity;
  Cx<T> permeability;
  Cx<T> kappa_squared;
};

/// Sums the waves that go to and fro between the two sides of a source.
template <class T>
HWY_NOINLINE void add_reflections(const Matrix2<T>& below, const Matrix2<T>& above,
                                  Vector2<T>& inward, Vector2<T>& outward) {
  const Cx<T> one = as_complex(T(1.0));
  inward = inverse(shifted(one, -one, above * below)) * (inward + above * outward);
  outward = outward + below * inward;
}

/// Its owner sets the waves of each layer: any two solutions with the Wronskian of J and H, of
/// which `hankel` is H in the air. `Order` is double or Cx<T>.
template <class T, class Waves, class Order>
class CoupledLayers {
 public:
  /// What a wave of one heading does in a region.
  struct Passage {
    /// At the interface ahead, primary a + secondary reflection a has the value
    /// wronskian transmission a.
    Matrix2<T> reflection;
    Matrix2<T> transmission;
    /// From u on the interface behind to the amplitude of the primary wave.
    Matrix2<T> entry;
    /// Turn D u = Q u beyond the interface ahead into the same on this side.
    Cx<T> electric;
    Cx<T> magnetic;
    Cx<T> electric_coupling;
    Cx<T> magnetic_coupling;
  };

  struct Layer {
    AxialMedium<T> medium;
    Waves outer;
    Waves inner;
    Passage within;
    Passage without;
  };

  /// Waves may start in the regions `driven`, and are wanted in those `reached`, which hold them.
  CoupledLayers(const TunedCylinder& body, RegionRange driven, RegionRange reached)
      : body_(body),
        core_(body.core_region()),
        driven_(driven),
        reached_(reached),
        layers_(core_ + 1) {}

  /// `air_kappa_squared` is 1 - beta^2, which the caller can form without cancellation.
  HWY_NOINLINE void set_beta(Cx<T> beta, Cx<T> air_kappa_squared) {
    for (std::size_t r = 0; r < body_.field_regions(); ++r) {
      const Cx<T> eps = complex_of<T>(body_.media[r].permittivity);
      const Cx<T> mu = complex_of<T>(body_.media[r].permeability);
      layers_[r].medium = {beta, eps, mu, eps * mu - as_complex(T(1.0)) + air_kappa_squared};
    }
    for (std::size_t r = 0; r + 1 < body_.field_regions(); ++r) {
      if (r >= driven_.first) {
        prepare(layers_[r + 1].medium, layers_[r].medium, layers_[r].within);
      }
      if (r < driven_.last) {
        prepare(layers_[r].medium, layers_[r + 1].medium, layers_[r + 1].without);
      }
    }
  }

  [[nodiscard]] HWY_INLINE const Layer& operator[](std::size_t r) const { return layers_[r]; }
  [[nodiscard]] HWY_INLINE Layer& operator[](std::size_t r) { return layers_[r]; }

  /// Call once the waves are those of this order.
  HWY_NOINLINE void match(const Order& order) {
    order_ = order;
    if (driven_.first < core_) {
      reflect<Heading::inward>(*this, core_, driven_.first);
    }
    if (driven_.last > 0) {
      reflect<Heading::outward>(*this, core_, driven_.last);
    }
  }

  HWY_NOINLINE void respond_to(std::size_t region, CoupledDrive<T>& drive, RegionRange wanted,
                               CoupledAmplitudes<T>* amplitudes) const {
    respond(*this, core_, region, drive, wanted.with(region), amplitudes);
  }

  /// A trace is Q in D u = Q u.
  template <Heading Way>
  HWY_INLINE Matrix2<T> last_trace() {
    const Cx<T> zero = complex_zero<T>();
    if (Way == Heading::inward && body_.core != Core::penetrable) {
      return {zero, zero, zero, zero};
    }
    Layer& layer = layers_[Way == Heading::inward ? core_ : 0];
    const Wave<T>& wave = Way == Heading::inward ? layer.outer.bessel : layer.inner.hankel;
    const Cx<T> unit = reciprocal(wave.value);
    const Cx<T> rate = wave.slope * unit;
    if (is_reached(Way == Heading::inward ? core_ : 0)) {
      passage<Way>(layer).entry = {unit, zero, zero, unit};
    }
    return {rate, zero, zero, rate};
  }

  template <Heading Way>
  HWY_INLINE void meet(std::size_t r, const Matrix2<T>& beyond) {
    constexpr bool inward = Way == Heading::inward;
    Layer& layer = layers_[r];
    Passage& way = passage<Way>(layer);
    const Wave<T>& primary = inward ? layer.inner.bessel : layer.outer.hankel;
    const Wave<T>& secondary = inward ? layer.inner.hankel : layer.outer.bessel;
    if (inward && is_on_conductor(r)) {
      return meet_conductor(primary, secondary, way);
    }
    met_ = {
        way.electric * beyond.ee, mul_add(way.electric, beyond.eg, order_ * way.electric_coupling),
        mul_add(way.magnetic, beyond.ge, order_ * way.magnetic_coupling), way.magnetic * beyond.gg};
    if (is_reached(r)) {
      meet_medium(primary, secondary, is_reached(inward ? r + 1 : r - 1), way);
    }
  }

  template <Heading Way>
  HWY_INLINE Matrix2<T> cross(std::size_t r) {
    constexpr bool inward = Way == Heading::inward;
    Layer& layer = layers_[r];
    const BaseOf<T> trip = round_trip(layer.outer.exponent, layer.inner.exponent);
    const Wave<T>& primary = inward ? layer.outer.bessel : layer.inner.hankel;
    const Wave<T>& secondary = inward ? layer.outer.hankel : layer.inner.bessel;
    if (is_reached(r) || (inward && is_on_conductor(r))) {
      return enter(primary, secondary, trip, passage<Way>(layer));
    }
    return pass(primary, secondary, inward ? layer.inner.bessel : layer.outer.hankel,
                inward ? layer.inner.hankel : layer.outer.bessel, trip);
  }

  template <Heading Way>
  [[nodiscard]] HWY_INLINE Vector2<T> transmitted(std::size_t r, const Vector2<T>& wave) const {
    constexpr bool inward = Way == Heading::inward;
    // J z H' - z J' H = 2i / pi (DLMF 10.5.3), and the waves swap places with the heading.
    const Cx<T> wronskian{T(0.0), inward ? T(split_two_over_pi) : -T(split_two_over_pi)};
    return wronskian * (passage<Way>(layers_[inward ? r + 1 : r - 1]).entry *
                        (passage<Way>(layers_[r]).transmission * wave));
  }

 private:
  template <Heading Way, class AnyLayer>
  HWY_INLINE static auto& passage(AnyLayer& layer) {
    return Way == Heading::inward ? layer.within : layer.without;
  }

  HWY_NOINLINE static void prepare(const AxialMedium<T>& from, const AxialMedium<T>& to,
                                   Passage& way) {
    const Cx<T> inverse_kappa_squared = reciprocal(from.kappa_squared);
    const Cx<T> ratio = to.kappa_squared * inverse_kappa_squared;
    // beta (ratio - 1), without its cancellation where beta is large.
    const Cx<T> coupling =
        (to.beta * inverse_kappa_squared) *
        (to.permittivity * to.permeability - from.permittivity * from.permeability);
    const Cx<T> electric = reciprocal(to.permittivity);
    const Cx<T> magnetic = reciprocal(to.permeability);
    way.electric = ratio * from.permittivity * electric;
    way.magnetic = ratio * from.permeability * magnetic;
    way.electric_coupling = coupling * electric;
    way.magnetic_coupling = coupling * magnetic;
  }

  [[nodiscard]] bool is_reached(std::size_t r) const {
    return r >= reached_.first && r <= reached_.last;
  }
  [[nodiscard]] bool is_on_conductor(std::size_t r) const {
    return r + 1 == core_ && body_.core != Core::penetrable;
  }

  HWY_FLATTEN void meet_medium(const Wave<T>& primary, const Wave<T>& secondary, bool transmits,
                               Passage& way) const {
    way.reflection =
        fraction(-primary.slope, primary.value, secondary.slope, -secondary.value,
                 mul_sub(primary.value, secondary.slope, primary.slope * secondary.value), met_);
    if (transmits) {
      way.transmission = inverse(shifted(secondary.slope, -secondary.value, met_));
    }
  }

  /// meet_medium and enter in one, for a layer whose own field is not wanted. The first two waves
  /// are at the interface that is left, and the others at the one that was met.
  [[nodiscard]] HWY_FLATTEN Matrix2<T> pass(const Wave<T>& primary, const Wave<T>& secondary,
                                            const Wave<T>& met_primary,
                                            const Wave<T>& met_secondary, BaseOf<T> trip) const {
    const Cx<T> value = scaled(met_primary.value, trip);
    const Cx<T> slope = scaled(met_primary.slope, trip);
    // Both Wronskians are 2i / pi, or both its negative.
    const T wronskians = scaled(-(T(split_two_over_pi) * T(split_two_over_pi)), trip);
    return fraction(mul_sub(primary.slope, met_secondary.slope, secondary.slope * slope),
                    mul_sub(secondary.slope, value, primary.slope * met_secondary.value),
                    mul_sub(primary.value, met_secondary.slope, secondary.value * slope),
                    mul_sub(secondary.value, value, primary.value * met_secondary.value),
                    wronskians, met_);
  }

  /// Ez and D Hz vanish. Nothing is transmitted, but the matrix still has the poles.
  static void meet_conductor(const Wave<T>& primary, const Wave<T>& secondary, Passage& way) {
    const Cx<T> zero = complex_zero<T>();
    way.transmission = {reciprocal(secondary.value), zero, zero, reciprocal(secondary.slope)};
    way.reflection = {-(primary.value * way.transmission.ee), zero, zero,
                      -(primary.slope * way.transmission.gg)};
  }

  HWY_FLATTEN static Matrix2<T> enter(const Wave<T>& primary, const Wave<T>& secondary,
                                      BaseOf<T> trip, Passage& way) {
    const Matrix2<T> reflection = scaled(way.reflection, trip);
    const Matrix2<T> entry = inverse(shifted(primary.value, secondary.value, reflection));
    way.entry = entry;
    return shifted(primary.slope, secondary.slope, reflection) * entry;
  }

  const TunedCylinder& body_;
  std::size_t core_;
  RegionRange driven_;
  RegionRange reached_;
  std::vector<Layer> layers_;
  Order order_;
  /// Q at the interface last met, on the side of the region that met it.
  Matrix2<T> met_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
