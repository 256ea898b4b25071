// The integral along z of a spectrum from which the carrier exp(i kappa L) has been taken out. The
// spectrum then varies no faster for an observer across a field than for one on the body.

#if defined(CREEPWAVE_CARRIED_WAVES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_CARRIED_WAVES_INL
#undef CREEPWAVE_CARRIED_WAVES_INL
#else
#define CREEPWAVE_CARRIED_WAVES_INL
#endif

#include "bodies/cylinder/methods/axial/column_spectrum-inl.hpp"
#include "numeric/chirp-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// kappa L on a stretch.
struct CarrierPhase {
  Stretch stretch;
  SplitConstant length;

  template <class T>
  HWY_INLINE Cx<T> operator()(T x) const {
    const StretchLine<T> line(stretch);
    const Cx<T> beta = mul_add(x, line.half, line.centre);
    const Cx<T> one = as_complex(T(1.0));
    return T(length) * sqrt((one - beta) * (one + beta));
  }
};

/// As StretchMoments, for one height. Its phases are double-doubles, since they reach 1e6.
class CarriedMoments {
 public:
  HWY_NOINLINE CarriedMoments(const TunedCylinder& body, const DipoleObserver& observer,
                              const Stretch& stretch, double log_accuracy) {
    using Number = DoubleDouble<Single>;
    const Number wavenumber = LaneMedia<Number>(body).wavenumber();
    Number air = 0.0;
    for (const Site end : {observer.site, observer.source.site}) {
      air = end.region == 0 ? air + (Number(end.rho) - Number(body.radii.front())) : air;
    }
    air = wavenumber * air;
    const CarrierPhase phase{stretch, {first_lane(air.high), first_lane(air.low)}};
    const Number height = wavenumber * Number(observer.height);
    const StretchLine<Number> line(stretch);
    const Chirp<2, CarrierPhase> chirp(phase, {height * line.half, -(height * line.half)},
                                       log_accuracy + most_growth + prefactor_log_accuracy);
    const std::array<Cx<Number>, 2> waves = standing_waves(height * line.centre);
    const auto rounded = [&](Cx<Number> twice) HWY_ATTR {
      const Cx<Number> value = 0.5 * (line.half * twice);
      return Complex(first_lane(value.re.high), first_lane(value.im.high));
    };
    const Complex forward = rounded(waves[0] + waves[1]);
    const Complex backward = rounded(waves[0] - waves[1]);
    const ChirpMoments ahead = chirp.moments(0);
    const ChirpMoments behind = chirp.moments(1);
    for (std::size_t k = 0; k < legendre_terms; ++k) {
      even_[k] = times(forward, ahead[k]) + times(backward, behind[k]);
      odd_[k] = times(forward, ahead[k]) - times(backward, behind[k]);
    }
  }

  [[nodiscard]] Complex integral(const ComplexRow& coefficients, bool even) const {
    Complex sum = 0;
    for (std::size_t k = 0; k < legendre_terms; ++k) {
      sum += times((even ? even_ : odd_)[k], coefficients[k]);
    }
    return sum;
  }

 private:
  ChirpMoments even_;
  ChirpMoments odd_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
