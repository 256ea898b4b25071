// Directions, and the way of numbers between lanes and tables.

#if defined(CREEPWAVE_SLANT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_SLANT_INL
#undef CREEPWAVE_SLANT_INL
#else
#define CREEPWAVE_SLANT_INL
#endif

#include <array>

#include "bodies/cylinder/methods/far/slant.hpp"
#include "numeric/elementary-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// exp(i theta). The double nearest a right angle stands for one, where Ez and Hz part exactly.
template <class T>
HWY_NOINLINE Cx<T> direction_at(BaseOf<T> theta) {
  return select(equals(theta, split_half_pi.high), Cx<T>{T(0.0), T(1.0)}, unit_phasor(T(theta)));
}

template <class T>
HWY_INLINE Cx<T> in_every_lane(const SplitComplex& value) {
  return {T(value.re), T(value.im)};
}

template <class T>
HWY_INLINE std::array<SplitComplex, T::lanes> split_lanes(const Cx<T>& value) {
  const std::array parts{leading(value.re).values(), trailing(value.re).values(),
                         leading(value.im).values(), trailing(value.im).values()};
  std::array<SplitComplex, T::lanes> result;
  for (std::size_t lane = 0; lane < T::lanes; ++lane) {
    result[lane] = {{parts[0][lane], parts[1][lane]}, {parts[2][lane], parts[3][lane]}};
  }
  return result;
}

/// Lane i is `value_of(i)`.
template <class T, class Function>
HWY_INLINE T joined_lanes(const Function& value_of) {
  return T::from_parts(BaseOf<T>::generate([&](std::size_t lane) { return value_of(lane).high; }),
                       BaseOf<T>::generate([&](std::size_t lane) { return value_of(lane).low; }));
}

/// (-i)^m value
template <class T>
HWY_INLINE Cx<T> quarter_turned(const Cx<T>& value, std::size_t m) {
  const Cx<T> turned = m % 2 == 0 ? value : -times_i(value);
  return m % 4 < 2 ? turned : -turned;
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
