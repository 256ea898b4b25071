// How strongly a dipole drives each mode (docs/methods.md, "A dipole's modes"). The Green's
// function of its medium is (i / 8 pi) times the sum over m and integral over beta of J H exp(i m
// phi + i beta z). For a moment p at rho', with f the wave there and ' on that circle,
//   Ez = (i / eps) (kappa^2 p_z - i beta p_rho d/drho' - (beta m / rho') p_phi) f
//   Hz = -((i m / rho') p_rho + p_phi d/drho') f,
// and a magnetic dipole is the dual.

#if defined(CREEPWAVE_DIPOLE_DRIVE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_DIPOLE_DRIVE_INL
#undef CREEPWAVE_DIPOLE_DRIVE_INL
#else
#define CREEPWAVE_DIPOLE_DRIVE_INL
#endif

#include "bodies/cylinder/layers/coupled_layers-inl.hpp"
#include "bodies/cylinder/sources/unit_dipole.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

template <class T>
class DipoleDrive {
 public:
  /// `rho` is k0 times the dipole's.
  HWY_NOINLINE DipoleDrive(const UnitDipole& dipole, const AxialMedium<T>& medium, T rho)
      : axis_(dipole.axis), inside_(dipole.site.region > 0) {
    const bool electric = dipole.kind == DipoleKind::electric;
    const Cx<T> unit = times_i(as_complex(0.0625 * T(split_two_over_pi)));
    const Cx<T> along =
        times_i(unit) * reciprocal(electric ? medium.permittivity : medium.permeability);
    const Cx<T> bent = reciprocal(rho) * (along * medium.beta);
    const Cx<T> curl = reciprocal(rho) * unit;
    // A dipole's own axial field, and then that of the other kind.
    const auto arrange = [electric](Cx<T> like, Cx<T> unlike) HWY_ATTR {
      return electric ? Vector2<T>{like, -times_i(unlike)} : Vector2<T>{unlike, times_i(like)};
    };
    const Cx<T> zero = complex_zero<T>();
    if (axis_ == Axis::z) {
      on_value_ = on_slope_ = arrange(along * medium.kappa_squared, zero);
    } else if (axis_ == Axis::phi) {
      on_value_ = arrange(-bent, zero);
      on_slope_ = arrange(zero, curl);
    } else {
      on_value_ = arrange(zero, times_i(curl));
      on_slope_ = arrange(-times_i(bent), zero);
    }
  }

  /// The amplitude of J, given H at the dipole, or that of H given J.
  template <class Order>
  [[nodiscard]] HWY_INLINE Vector2<T> excitation(const Wave<T>& wave, const Order& order) const {
    if (axis_ == Axis::z) {
      return wave.value * on_value_;
    }
    return (order * wave.value) * on_value_ + wave.slope * on_slope_;
  }

  template <class Order>
  [[nodiscard]] HWY_INLINE CoupledDrive<T> operator()(const WavesAt<T>& at,
                                                      const Order& order) const {
    const Vector2<T> inward = excitation(at.hankel, order);
    return {inward, inside_ ? excitation(at.bessel, order) : inward, at.exponent};
  }

 private:
  Axis axis_;
  bool inside_;
  Vector2<T> on_value_;
  Vector2<T> on_slope_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
