// The recursion through the layers (docs/methods.md, "The body's response"), at a cost linear in
// their number. `Layers` brings the arithmetic of one interface: CoupledLayers in general, and
// PartedLayers or the modes of complex_mode.cpp where kz is 0.

#if defined(CREEPWAVE_RECURSION_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_RECURSION_INL
#undef CREEPWAVE_RECURSION_INL
#else
#define CREEPWAVE_RECURSION_INL
#endif

#include <cstddef>

#include "bodies/cylinder/layers/tuned_cylinder.hpp"
#include "numeric/pack-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// The way that a wave travels before it is reflected.
enum class Heading { inward, outward };

/// Finds what each region up to `last` sends back of a wave with this heading. It starts where
/// nothing comes back: in the core, or in the air.
template <Heading Way, class Layers>
HWY_INLINE void reflect(Layers& layers, std::size_t core, std::size_t last) {
  auto trace = layers.template last_trace<Way>();
  for (std::size_t r = Way == Heading::inward ? core - 1 : 1;;
       r = Way == Heading::inward ? r - 1 : r + 1) {
    layers.template meet<Way>(r, trace);
    if (r == last) {
      return;
    }
    trace = layers.template cross<Way>(r);
  }
}

/// A coefficient, to be multiplied by 2^exponent.
template <class Mantissa, class Base>
struct ScaledAmplitude {
  Mantissa mantissa;
  Base exponent;
};

/// In each region a mode is A J(k rho) + B H(k rho), plus the source's own wave in its region.
template <class Amplitude>
struct RegionAmplitudes {
  Amplitude bessel;
  Amplitude hankel;
};

/// How strongly a source drives a mode. Its own wave is `inward` 2^exponent J nearer the axis, and
/// `outward` 2^-exponent H farther out. A wave that meets no interface need not be set.
template <class Mantissa, class Base>
struct Drive {
  Mantissa inward;
  Mantissa outward;
  Base exponent;
};

/// 2^(2 (outer - inner)), which refers a reflection from one radius's exponent to another's.
template <class Base>
HWY_INLINE Base round_trip(Base outer, Base inner) {
  return power_of_two(2.0 * (outer - inner), -700);  // so that no product turns subnormal
}

/// Fills `amplitudes` for the `wanted` regions, among which is the source's, once `reflect` has
/// reached that from both sides. `drive` gains the multiple reflections between that region's
/// interfaces.
template <class Layers, class Mantissa, class Base>
HWY_INLINE void respond(const Layers& layers, std::size_t core, std::size_t source,
                        Drive<Mantissa, Base>& drive, RegionRange wanted,
                        RegionAmplitudes<ScaledAmplitude<Mantissa, Base>>* amplitudes) {
  if (source > 0 && source < core) {
    const auto& own = layers[source];
    add_reflections(scaled(own.within.reflection, round_trip(drive.exponent, own.inner.exponent)),
                    scaled(own.without.reflection, round_trip(own.outer.exponent, drive.exponent)),
                    drive.inward, drive.outward);
  }
  ScaledAmplitude<Mantissa, Base> wave{drive.inward, drive.exponent};
  for (std::size_t r = source; r < core; ++r) {
    const auto& here = layers[r];
    amplitudes[r].hankel = {here.within.reflection * wave.mantissa,
                            wave.exponent - 2.0 * here.inner.exponent};
    if (r == wanted.last) {
      break;
    }
    wave = {layers.template transmitted<Heading::inward>(r, wave.mantissa),
            wave.exponent + (layers[r + 1].outer.exponent - here.inner.exponent)};
    amplitudes[r + 1].bessel = wave;
  }
  if (source > 0) {
    wave = {drive.outward, -drive.exponent};
  }
  for (std::size_t r = source; r > 0; --r) {
    const auto& here = layers[r];
    amplitudes[r].bessel = {here.without.reflection * wave.mantissa,
                            wave.exponent + 2.0 * here.outer.exponent};
    if (r == wanted.first) {
      break;
    }
    wave = {layers.template transmitted<Heading::outward>(r, wave.mantissa),
            wave.exponent + (here.outer.exponent - layers[r - 1].inner.exponent)};
    amplitudes[r - 1].hankel = wave;
  }
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
