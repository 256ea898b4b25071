// A line current's modes and its own wave.

#if defined(CREEPWAVE_LINE_CURRENT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_LINE_CURRENT_INL
#undef CREEPWAVE_LINE_CURRENT_INL
#else
#define CREEPWAVE_LINE_CURRENT_INL
#endif

#include "bodies/cylinder/layers/parted_layers-inl.hpp"
#include "bodies/cylinder/sources/line_current.hpp"
#include "bodies/cylinder/sources/own_wave-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// By Graf's theorem (DLMF 10.23.7), mode m of H0(k R) is J_m at the lesser radius times H_m at
/// the greater.
template <class T, class Waves>
HWY_INLINE void drive(const LineCurrent& line, const PartedLayers<T, Waves>& layers,
                      std::size_t /*m*/, PartedDrive<T>& mode) {
  const Waves& at = layers.at_site();
  mode.inward = uncertain_value(at.hankel, layers.order());
  if (line.place.region > 0) {
    mode.outward = uncertain_value(at.bessel, layers.order());
  }
  mode.exponent = at.exponent;
}

/// H0(k R). `index` is that of the source's region, of type T or Cx<T>.
template <class T, class Z>
HWY_INLINE OwnWave<T> own_wave(const LineCurrent& line, T wavenumber, Z index,
                               const LanePlaces<T>& at) {
  using Base = BaseOf<T>;
  const T offset = T(at.rho) - T(line.place.rho);
  const T lateral = (2 * line.place.rho) * at.half_turn.im;
  const T distance = sqrt(mul_add(offset, offset, 2.0 * (T(at.rho) * (lateral * at.half_turn.im))));
  const Z z = (wavenumber * distance) * index;
  const OrderPair<T> hankel = hankel01<T>(z);
  const Base scale = power_of_two(hankel.exponent);
  const Cx<T> value = scaled(hankel.lower, scale);
  const Cx<T> slope = -(index * scaled(hankel.upper, scale));
  const Cx<T> along = reciprocal(distance) * slope;
  // The distance, the function and the gradient are a short formula each.
  const Base error = T::unit_roundoff * (phase_roundings * magnitude(z) + 3 * base_roundings);
  return {value, mul_add(lateral, at.half_turn.im, offset) * along,
          (lateral * at.half_turn.re) * along, error * magnitude(value), error * magnitude(slope)};
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
