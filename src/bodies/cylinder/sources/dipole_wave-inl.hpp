// A dipole's own field in an unbounded medium (the dyadic Green's function). With
// g = exp(i x) / (4 pi R), x = n R, the moment p and the unit ray r, an electric one has
//   E = i mu g ((1 + i / x - 1 / x^2) p - (1 + 3i / x - 3 / x^2) (r . p) r),
//   H = n g (i - 1 / x) r x p,
// and a magnetic one is the dual.

#if defined(CREEPWAVE_DIPOLE_WAVE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_DIPOLE_WAVE_INL
#undef CREEPWAVE_DIPOLE_WAVE_INL
#else
#define CREEPWAVE_DIPOLE_WAVE_INL
#endif

#include <array>

#include "bodies/cylinder/layers/lane_media-inl.hpp"
#include "bodies/cylinder/sources/unit_dipole.hpp"
#include "numeric/elementary-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// E and H along the observer's rho, phi and z.
template <class T>
struct DipoleLanes {
  std::array<Cx<T>, 6> components;
  /// Of E and of H.
  std::array<BaseOf<T>, 2> errors;
};

template <class T>
HWY_NOINLINE DipoleLanes<T> dipole_wave(const TunedCylinder& body, const UnitDipole& dipole,
                                        double rho, T angle, T height) {
  using Base = BaseOf<T>;
  using Vector = std::array<T, 3>;
  const LaneMedia<T> media(body);
  const Cx<T> half_turn = unit_phasor(0.5 * angle);
  const T sine = 2.0 * (half_turn.re * half_turn.im);
  const T versine = 2.0 * (half_turn.im * half_turn.im);
  const Vector offset{T(rho) - T(dipole.site.rho) + dipole.site.rho * versine,
                      dipole.site.rho * sine, height};
  const T length =
      sqrt(mul_add(offset[0], offset[0], mul_add(offset[1], offset[1], height * height)));
  const Vector ray{offset[0] / length, offset[1] / length, offset[2] / length};
  const std::array<Vector, 3> axes{Vector{T(1.0) - versine, -sine, T(0.0)},
                                   Vector{sine, T(1.0) - versine, T(0.0)},
                                   Vector{T(0.0), T(0.0), T(1.0)}};
  const Vector& moment = axes[static_cast<std::size_t>(dipole.axis)];
  const T along_ray = mul_add(moment[0], ray[0], mul_add(moment[1], ray[1], moment[2] * ray[2]));

  const bool electric = dipole.kind == DipoleKind::electric;
  const Medium& medium = body.media[dipole.site.region];
  const Complex divisor = electric ? medium.permeability : medium.permittivity;
  const Cx<T> index = media.index(dipole.site.region);
  const T distance = media.wavenumber() * length;
  const Cx<T> x = distance * index;
  const Scaled<Cx<T>> wave = scaled_wave(x);
  const Cx<T> green = (0.125 * T(split_two_over_pi) / distance) *
                      scaled(wave.mantissa, power_of_two(wave.exponent));
  const Cx<T> one = as_complex(T(1.0));
  const Cx<T> inverse = reciprocal(x);
  const Cx<T> near = times_i(inverse) - inverse * inverse;
  const Cx<T> like = times_i(Cx<T>{T(divisor.real()), T(divisor.imag())} * green);
  const Cx<T> on_moment = like * (one + near);
  const Cx<T> on_ray = along_ray * (like * -(one + 3.0 * near));
  const Cx<T> on_cross = (electric ? 1.0 : -1.0) * (green * index * (times_i(one) - inverse));

  DipoleLanes<T> field;
  const std::size_t own = dipole.own_field();
  for (std::size_t i = 0; i < 3; ++i) {
    const std::size_t next = (i + 1) % 3;
    const std::size_t last = (i + 2) % 3;
    field.components[3 * own + i] = mul_add(moment[i], on_moment, ray[i] * on_ray);
    field.components[3 * (1 - own) + i] =
        mul_sub(ray[next], moment[last], ray[last] * moment[next]) * on_cross;
  }
  // Forming x rounds eight times, and each turns the phase; the rest is about 40 operations.
  const Base error = T::unit_roundoff * (8.0 * magnitude(x) + 40.0);
  field.errors[own] = error * (magnitude(on_moment) + magnitude(on_ray));
  field.errors[1 - own] = error * magnitude(on_cross);
  return field;
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
