// Carries one mode across an interface and through a layer, with a running bound on the
// rounding error. Errors are in units of the roundoff. Where they arise they have margins; they are
// passed on with true moduli, since a margin there would compound from layer to layer.

#if defined(CREEPWAVE_INTERFACE_MATCH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_INTERFACE_MATCH_INL
#undef CREEPWAVE_INTERFACE_MATCH_INL
#else
#define CREEPWAVE_INTERFACE_MATCH_INL
#endif

#include "bodies/cylinder/layers/radial_waves-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// The error of a start value or a short formula: a margin that the soak tests.
inline constexpr double base_roundings = 18;
/// The relative error of an argument k rho: about one rounding each for 2 pi f, the division by c,
/// the index, and the two products.
inline constexpr double argument_roundings = 5;

template <class T>
struct Uncertain {
  Cx<T> value;
  BaseOf<T> error;
};

template <class T>
HWY_INLINE Uncertain<T> operator*(const Uncertain<T>& a, const Uncertain<T>& b) {
  return {a.value * b.value, mul_add(a.error, magnitude(b.value), b.error * magnitude(a.value))};
}

/// As wave * factor, for a long chain of them.
template <class T>
HWY_INLINE Uncertain<T> passed_on(const Uncertain<T>& wave, const Uncertain<T>& factor) {
  return {wave.value * factor.value, mul_add(wave.error, sqrt(norm(leading(factor.value))),
                                             factor.error * magnitude(wave.value))};
}

template <class T>
HWY_INLINE Uncertain<T> operator+(const Uncertain<T>& a, const Uncertain<T>& b) {
  return {a.value + b.value, a.error + b.error};
}

template <class T>
HWY_INLINE Uncertain<T> scaled(const Uncertain<T>& a, BaseOf<T> power) {
  return {scaled(a.value, power), a.error * power};
}

/// The rounding of z moves a function by its slope; each step of the recurrence adds a rounding.
template <class T>
HWY_INLINE Uncertain<T> uncertain_value(const Wave<T>& wave, BaseOf<T> m) {
  return {wave.value, (base_roundings + m) * magnitude(wave.value) +
                          argument_roundings * magnitude(wave.slope)};
}

/// A medium's flux divisor p, in the forms that are needed.
template <class T>
struct Coupling {
  Cx<T> inverse_p;
  /// The size of 1 / p, and its inverse.
  BaseOf<T> weight;
  BaseOf<T> inverse_weight;
  /// 2 / (pi |p|), the modulus of the Wronskian of the fluxes.
  BaseOf<T> wronskian_modulus;
};

/// A solution at an interface, to within a factor: u and (rho / p) du/drho.
template <class T>
struct Trace {
  Cx<T> value;
  Cx<T> flux;
  /// The error of flux / value, times |value|^2, which stays finite where u vanishes.
  BaseOf<T> error;
  /// The usual size of flux / value in the medium that the solution comes from.
  BaseOf<T> admittance;
  /// Like `error` and beside it, from the interfaces before this one.
  BaseOf<T> inherited_error;
};

/// The trace of `wave`, whose reflected part has the error `reflection_error`.
/// `terms` is the product of the sizes that were added to make its value and its slope.
template <class T>
HWY_INLINE Trace<T> trace_of(const Wave<T>& wave, const WavesAt<T>& at, const Coupling<T>& coupling,
                             BaseOf<T> m, BaseOf<T> reflection_error, BaseOf<T> terms) {
  using Base = BaseOf<T>;
  // By Bessel's equation, the rounding of z moves slope / value by this over value^2.
  const Cx<Base> u = leading(wave.value);
  const Cx<Base> slope = leading(wave.slope);
  const Base drift = argument_roundings * magnitude(mul_add(at.stiffness(m), u * u, slope * slope));
  // 4 is a rounding in each of value and slope, doubled as a margin that the soak tests. A wave's
  // slope is up to |z| + m + 1 times its value, by its recurrence.
  return {wave.value, coupling.inverse_p * wave.slope,
          coupling.weight * (reflection_error + drift + 4.0 * terms),
          coupling.weight * (at.modulus + (m + 1.0)), 0.0};
}

template <class T>
HWY_INLINE Trace<T> pure_trace(const Wave<T>& wave, const WavesAt<T>& at,
                               const Coupling<T>& coupling, BaseOf<T> m) {
  return trace_of(wave, at, coupling, m, BaseOf<T>(0.0),
                  magnitude(wave.value) * magnitude(wave.slope));
}

/// The trace of primary + reflection secondary.
template <class T>
HWY_INLINE Trace<T> mixed_trace(const Wave<T>& primary, const Wave<T>& secondary,
                                const Uncertain<T>& reflection, const WavesAt<T>& at,
                                const Coupling<T>& coupling, BaseOf<T> m) {
  const Wave<T> sum{mul_add(reflection.value, secondary.value, primary.value),
                    mul_add(reflection.value, secondary.slope, primary.slope)};
  const BaseOf<T> size = magnitude(reflection.value);
  Trace<T> trace =
      trace_of(sum, at, coupling, m, (base_roundings + m) * size,
               mul_add(size, magnitude(secondary.value), magnitude(primary.value)) *
                   mul_add(size, magnitude(secondary.slope), magnitude(primary.slope)));
  trace.inherited_error = coupling.wronskian_modulus * reflection.error;
  return trace;
}

/// primary + reflection secondary, on one side of an interface, continues as transmission times
/// the trace on the other.
template <class T>
struct Match {
  Uncertain<T> reflection;
  Uncertain<T> transmission;
};

/// `wronskian` is (primary secondary.slope - primary.slope secondary) / p.
template <class T>
HWY_INLINE Match<T> match(const Trace<T>& trace, const Wave<T>& primary, const Wave<T>& secondary,
                          const WavesAt<T>& at, const Coupling<T>& coupling, Cx<T> wronskian,
                          BaseOf<T> m, bool transmits) {
  using Base = BaseOf<T>;
  const Cx<T> weighted = trace.value * coupling.inverse_p;
  const Cx<T> inverse =
      reciprocal(mul_sub(weighted, secondary.slope, trace.flux * secondary.value));
  const Base gain = magnitude(inverse);
  const Base flux = magnitude(trace.flux);
  const Base value = magnitude(trace.value);
  const Base roundings = base_roundings + m;
  // The rounding of z on this side, as in trace_of.
  const Base drift = mul_add(coupling.weight * magnitude(at.stiffness(m)), value * value,
                             coupling.inverse_weight * (flux * flux));
  const Base mismatch = gain * mul_add(Base(argument_roundings), drift,
                                       mul_add(roundings * flux, value, trace.error));
  const Base incident =
      mul_add(magnitude(weighted), magnitude(primary.slope), flux * magnitude(primary.value));

  Match<T> result;
  result.reflection = {
      mul_sub(trace.flux, primary.value, weighted * primary.slope) * inverse,
      mul_add(gain, mul_add(mismatch, magnitude(wronskian), roundings * incident),
              norm(leading(inverse)) * (coupling.wronskian_modulus * trace.inherited_error))};
  if (transmits) {
    const Base leverage = mul_add(trace.admittance, magnitude(secondary.value),
                                  coupling.weight * magnitude(secondary.slope)) /
                          mul_add(trace.admittance, value, flux);
    const Cx<T> transmission = wronskian * inverse;
    result.transmission = {
        transmission,
        magnitude(transmission) * mul_add(mul_add(gain, trace.inherited_error, mismatch), leverage,
                                          roundings + argument_roundings * at.modulus)};
  }
  return result;
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
