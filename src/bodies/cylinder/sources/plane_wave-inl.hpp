// A plane wave's modes and its own wave.

#if defined(CREEPWAVE_PLANE_WAVE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_PLANE_WAVE_INL
#undef CREEPWAVE_PLANE_WAVE_INL
#else
#define CREEPWAVE_PLANE_WAVE_INL
#endif

#include "bodies/cylinder/layers/parted_layers-inl.hpp"
#include "bodies/cylinder/sources/own_wave-inl.hpp"
#include "bodies/cylinder/sources/plane_wave.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// The real part of (-i)^m in each lane.
template <class T, class Waves>
T quarter_turns(std::size_t m) {
  return T(BaseOf<T>::generate([m](std::size_t lane) {
    return std::array{1.0, 0.0, -1.0, 0.0}[(m + lane % Waves::orders_at_once) % 4];
  }));
}

/// By Jacobi and Anger's expansion (DLMF 10.12.1), mode m is (-i)^m J_m.
template <class T, class Waves>
HWY_INLINE void drive(const IncomingPlane& /*wave*/, const PartedLayers<T, Waves>& /*layers*/,
                      std::size_t m, PartedDrive<T>& mode) {
  mode.inward = {{quarter_turns<T, Waves>(m), quarter_turns<T, Waves>(m + 1)}, 0.0};
  mode.exponent = 0.0;
}

template <class T, class Z>
HWY_INLINE OwnWave<T> own_wave(const IncomingPlane& /*wave*/, T wavenumber, Z /*index*/,
                               const LanePlaces<T>& at) {
  const T distance = wavenumber * T(at.rho);
  const Cx<T> value = unit_phasor(-(distance * at.turn.re));
  // The cosine adds half as many roundings again to the phase.
  const BaseOf<T> error =
      T::unit_roundoff * (1.5 * phase_roundings * leading(distance) + base_roundings);
  return {value, -(at.turn.re * times_i(value)), at.turn.im * times_i(value), error, error};
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
