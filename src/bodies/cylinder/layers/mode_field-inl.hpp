// The six components of a mode, from its Ez and Hz.

#if defined(CREEPWAVE_MODE_FIELD_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_MODE_FIELD_INL
#undef CREEPWAVE_MODE_FIELD_INL
#else
#define CREEPWAVE_MODE_FIELD_INL
#endif

#include <array>

#include "bodies/cylinder/layers/coupled_layers-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// Ez, D Ez and m i Hz, which have one parity in m, then i Hz, i D Hz and m Ez.
template <class T>
using AxialTerms = std::array<Cx<T>, 6>;

/// Erho, Ephi, Ez, Hrho, Hphi and Hz.
template <class T>
using ModeField = std::array<Cx<T>, 6>;

/// Those of one mode where its waves are `at`, times 2^shift.
template <class T, class Order>
HWY_INLINE AxialTerms<T> axial_terms(const CoupledAmplitudes<T>& mode, const WavesAt<T>& at,
                                     Needs needs, const Order& order, BaseOf<T> shift) {
  constexpr double least_exponent = -700;  // so that no product turns subnormal
  const bool regular = needs == Needs::bessel;
  const CoupledAmplitude<T>& first = regular ? mode.bessel : mode.hankel;
  const Wave<T>& wave = regular ? at.bessel : at.hankel;
  const Vector2<T> weight = scaled(
      first.mantissa, power_of_two(first.exponent + shift + (regular ? -at.exponent : at.exponent),
                                   least_exponent));
  Vector2<T> value = wave.value * weight;
  Vector2<T> slope = wave.slope * weight;
  if (needs == Needs::both) {
    const Vector2<T> other =
        scaled(mode.bessel.mantissa,
               power_of_two(mode.bessel.exponent + shift - at.exponent, least_exponent));
    value = value + at.bessel.value * other;
    slope = slope + at.bessel.slope * other;
  }
  return {value.e, slope.e, order * value.g, value.g, slope.g, order * value.e};
}

/// Maxwell's equations give the transverse field: kappa^2 E = i (beta grad Ez - mu z x grad Hz)
/// and kappa^2 H = i (beta grad Hz + eps z x grad Ez).
template <class T>
class TransverseField {
 public:
  /// `rho` is times k0.
  TransverseField(const AxialMedium<T>& medium, T rho) {
    const Cx<T> unit = reciprocal(rho * medium.kappa_squared);
    beta_ = unit * medium.beta;
    permittivity_ = unit * medium.permittivity;
    permeability_ = unit * medium.permeability;
  }

  [[nodiscard]] HWY_INLINE ModeField<T> operator()(const AxialTerms<T>& terms) const {
    const auto& [e, slope_e, order_g, g, slope_g, order_e] = terms;
    return {times_i(mul_add(beta_, slope_e, permeability_ * order_g)),
            -mul_add(beta_, order_e, permeability_ * slope_g),
            e,
            mul_add(beta_, slope_g, permittivity_ * order_e),
            times_i(mul_add(beta_, order_g, permittivity_ * slope_e)),
            -times_i(g)};
  }

 private:
  Cx<T> beta_;
  Cx<T> permittivity_;
  Cx<T> permeability_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
