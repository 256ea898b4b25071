// The source's own wave, in closed form.

#if defined(CREEPWAVE_INCIDENT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_INCIDENT_INL
#undef CREEPWAVE_INCIDENT_INL
#else
#define CREEPWAVE_INCIDENT_INL
#endif

#include "body/interface_match-inl.hpp"
#include "methods/field_lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// Forming k R rounds several times, and each rounding turns the phase.
inline constexpr double phase_roundings = 6;

/// H0(k R). `half_turn` is exp(i phi / 2); `index` is of type T or Cx<T>.
template <class T, class Z>
HWY_INLINE FieldLanes<T> line_source_wave(T wavenumber, Z index, double source_rho, BaseOf<T> rho,
                                          Cx<T> half_turn) {
  using Base = BaseOf<T>;
  const T offset = T(rho) - T(source_rho);
  const T lateral = (2 * source_rho) * half_turn.im;
  const T distance = sqrt(mul_add(offset, offset, 2.0 * (T(rho) * (lateral * half_turn.im))));
  const Z z = (wavenumber * distance) * index;
  const OrderPair<T> hankel = hankel01<T>(z);
  const Base scale = power_of_two(hankel.exponent);
  const Cx<T> value = scaled(hankel.lower, scale);
  const Cx<T> slope = -(index * scaled(hankel.upper, scale));
  const Cx<T> along = reciprocal(distance) * slope;
  const Base error = T::unit_roundoff * (phase_roundings * magnitude(z) + 3 * base_roundings);
  return {value,
          mul_add(lateral, half_turn.im, offset) * along,
          (lateral * half_turn.re) * along,
          error * magnitude(value),
          error * magnitude(slope),
          0.0};
}

/// exp(-i k0 rho cos phi). `turn` is exp(i phi).
template <class T>
HWY_INLINE FieldLanes<T> plane_wave(T wavenumber, BaseOf<T> rho, Cx<T> turn) {
  const T distance = wavenumber * T(rho);
  const Cx<T> value = unit_phasor(-(distance * turn.re));
  const BaseOf<T> error =
      T::unit_roundoff * (1.5 * phase_roundings * leading(distance) + base_roundings);
  return {value, -(turn.re * times_i(value)), turn.im * times_i(value), error, error, 0.0};
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
