// The body's response to an oblique wave, and the power that it takes. Both are solved in
// double-double, and again in doubles to see how the rounding grows. Every lane holds the same.

#if defined(CREEPWAVE_OBLIQUE_MODES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_OBLIQUE_MODES_INL
#undef CREEPWAVE_OBLIQUE_MODES_INL
#else
#define CREEPWAVE_OBLIQUE_MODES_INL
#endif

#include <vector>

#include "bodies/cylinder/layers/mode_field-inl.hpp"
#include "bodies/cylinder/layers/whole_orders-inl.hpp"
#include "bodies/cylinder/methods/far/oblique_modes.hpp"
#include "bodies/cylinder/methods/far/slant-inl.hpp"
#include "numeric/constants.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// Ez and i Hz of the incident wave on the axis, given exp(i theta).
template <class T>
HWY_INLINE Vector2<T> incident_on_axis(Polarisation polarisation, const Cx<T>& direction) {
  const Cx<T> axial = as_complex(direction.im);
  return polarisation == Polarisation::ez ? Vector2<T>{axial, complex_zero<T>()}
                                          : Vector2<T>{complex_zero<T>(), times_i(axial)};
}

template <class T>
class ObliqueOrders {
 public:
  /// A flow of power, and the size of the products that it is the remainder of.
  struct Flow {
    T value;
    BaseOf<T> size;
  };

  HWY_NOINLINE ObliqueOrders(const TunedCylinder& body, const UnitOblique& wave, std::size_t orders)
      : body_(body),
        direction_(direction_at<T>(wave.theta)),
        incident_(incident_on_axis(wave.polarisation, direction_)),
        modes_(body, {0, 0}, {0, body.field_regions() - 1}, as_complex(-direction_.re),
               as_complex(direction_.im * direction_.im), orders),
        amplitudes_(body.core_region() + 1) {}

  /// Call with m = 0, 1, 2 and so on. By Jacobi and Anger's expansion (DLMF 10.12.1), the incident
  /// mode is (-i)^m J_m.
  HWY_NOINLINE void move_to(std::size_t m) {
    order_ = static_cast<double>(m);
    modes_.move_to(m);
    const Vector2<T> inward{quarter_turned(incident_.e, m), quarter_turned(incident_.g, m)};
    CoupledDrive<T> drive{inward, inward, 0.0};
    modes_.layers().respond_to(0, drive, {0, body_.field_regions() - 1}, amplitudes_.data());
  }

  [[nodiscard]] const CoupledAmplitudes<T>& operator[](std::size_t r) const {
    return amplitudes_[r];
  }

  /// For region 0, what the outgoing wave b carries: 2 |b|^2 / kappa^2. For any other, what flows
  /// in through its outer interface.
  [[nodiscard]] HWY_NOINLINE Flow flow(std::size_t r) const {
    if (r == 0) {
      const CoupledAmplitude<T>& sent = amplitudes_[0].hankel;
      const Vector2<T> wave = scaled(sent.mantissa, power_of_two(sent.exponent, -400));
      const T value = 2.0 * (norm(wave.e) + norm(wave.g)) / (direction_.im * direction_.im);
      // An amplitude is the remainder of terms as large as the incident one.
      return {value, leading(value) + 4.0 * sqrt(leading(value))};
    }
    const auto& layer = modes_.layers()[r];
    const T radius = modes_.radius({r, body_.radii[r - 1]});
    const ModeField<T> field = TransverseField<T>(layer.medium, radius)(
        axial_terms(amplitudes_[r], layer.outer, waves_in(r, body_.core_region()), order_, 0.0));
    const T half_circle = 0.5 * (T(split_two_pi) * radius);
    return {half_circle * (field[2] * conj(field[4]) - field[1] * conj(field[5])).re,
            leading(half_circle) * (magnitude(field[1]) + magnitude(field[2])) *
                (magnitude(field[4]) + magnitude(field[5]))};
  }

 private:
  const TunedCylinder& body_;
  Cx<T> direction_;
  Vector2<T> incident_;
  WholeOrders<T> modes_;
  std::vector<CoupledAmplitudes<T>> amplitudes_;
  double order_ = 0;
};

/// What the rounding of double-double is, short of a resonance.
inline double extended_rounding(const TunedCylinder& body, double theta, std::size_t orders) {
  return DoubleDouble<Wide>::unit_roundoff * solve_roundings(body, orders) *
         std::pow(conditioning(body, theta), 2);
}

HWY_NOINLINE inline ObliqueModes::Amplitude measured_amplitude(
    const CoupledAmplitude<DoubleDouble<Wide>>& fine, const CoupledAmplitude<Wide>& coarse,
    double rounding) {
  const Vector2<Wide> aligned =
      scaled(coarse.mantissa, power_of_two(coarse.exponent - fine.exponent));
  ObliqueModes::Amplitude result{{}, first_lane(fine.exponent)};
  for (std::size_t k = 0; k < 2; ++k) {
    const ExtendedCx<Wide>& own = k == 0 ? fine.mantissa.e : fine.mantissa.g;
    const Wide difference = magnitude(leading(own) - (k == 0 ? aligned.e : aligned.g));
    result.mantissa[k] = split_lanes(own)[0];
    result.size[k] = first_lane(magnitude(own));
    result.error[k] = rounding * result.size[k] + extended_gain * first_lane(difference);
  }
  return result;
}

inline ObliqueModes solve_oblique_modes(const TunedCylinder& body, const UnitOblique& wave) {
  const std::size_t orders = orders_at_angle(body, wave.theta, extended_log_accuracy);
  const double rounding = extended_rounding(body, wave.theta, orders);
  ObliqueOrders<DoubleDouble<Wide>> fine(body, wave, orders);
  ObliqueOrders<Wide> coarse(body, wave, orders);
  ObliqueModes modes{wave,
                     {body.field_regions(), std::vector<ObliqueModes::Mode>(orders)},
                     rounding * std::sqrt(static_cast<double>(orders))};
  for (std::size_t m = 0; m < orders; ++m) {
    fine.move_to(m);
    coarse.move_to(m);
    for (std::size_t r = 0; r < body.field_regions(); ++r) {
      if (r > 0) {
        modes.regions[r][m].bessel = measured_amplitude(fine[r].bessel, coarse[r].bessel, rounding);
      }
      if (r < body.core_region()) {
        modes.regions[r][m].hankel = measured_amplitude(fine[r].hankel, coarse[r].hankel, rounding);
      }
    }
  }
  return modes;
}

/// A region takes what enters less what leaves. The order -m carries as much as m.
inline std::vector<ObliquePower> solve_oblique_powers(const TunedCylinder& body,
                                                      const UnitOblique& wave) {
  using Extended = DoubleDouble<Wide>;
  const std::size_t orders = orders_at_angle(body, wave.theta, extended_log_accuracy);
  const double rounding = extended_rounding(body, wave.theta, orders);
  ObliqueOrders<Extended> fine(body, wave, orders);
  ObliqueOrders<Wide> coarse(body, wave, orders);
  const std::size_t regions = body.field_regions();
  std::vector<Extended> flows(regions + 1, 0.0);
  std::vector<double> errors(regions + 1);
  for (std::size_t m = 0; m < orders; ++m) {
    fine.move_to(m);
    coarse.move_to(m);
    const double pairing = m == 0 ? 1 : 2;
    const double cut =
        m + measuring_orders < orders ? 0 : remainder_share(orders, extended_log_accuracy);
    for (std::size_t r = 0; r < regions; ++r) {
      const auto flow = fine.flow(r);
      const Wide value = leading(flow.value);
      flows[r] = flows[r] + pairing * flow.value;
      errors[r] += pairing * first_lane(rounding * flow.size + cut * abs(value) +
                                        extended_gain * abs(value - coarse.flow(r).value));
    }
  }
  std::vector<ObliquePower> powers{{first_lane(leading(flows[0])), errors[0]}};
  for (std::size_t r = 1; r < regions; ++r) {
    powers.push_back({first_lane(leading(flows[r] - flows[r + 1])), errors[r] + errors[r + 1]});
  }
  return powers;
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
