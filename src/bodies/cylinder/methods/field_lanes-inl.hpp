// Moves observers into SIMD lanes, and their fields back out.

#if defined(CREEPWAVE_FIELD_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_FIELD_LANES_INL
#undef CREEPWAVE_FIELD_LANES_INL
#else
#define CREEPWAVE_FIELD_LANES_INL
#endif

#include <algorithm>
#include <span>

#include "bodies/cylinder/methods/unit_field.hpp"
#include "numeric/complex-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// A UnitField in each lane.
template <class T>
struct FieldLanes {
  Cx<T> value;
  Cx<T> radial;
  Cx<T> angular;
  BaseOf<T> value_error;
  BaseOf<T> gradient_error;
  /// Negative where the truncation is the larger part of an error.
  BaseOf<T> truncation_margin;
};

template <class T>
HWY_INLINE FieldLanes<T> no_field() {
  return {complex_zero<T>(), complex_zero<T>(), complex_zero<T>(), 0.0, 0.0, 0.0};
}

/// The observers of one vector. Lanes past the last repeat it.
HWY_INLINE Wide gather(std::span<const Observer> observers, std::span<const Index> chosen,
                       double Observer::*member) {
  using Offsets = hn::RebindToSigned<Wide::Tag>;
  using Indices = hn::Rebind<std::int32_t, Wide::Tag>;
  static_assert(sizeof(Observer) == 3 * sizeof(double));
  if (chosen.size() == Wide::lanes) {
    const auto indices = hn::PromoteTo(
        Offsets(), hn::LoadU(Indices(), reinterpret_cast<const std::int32_t*>(chosen.data())));
    return Wide(hn::GatherIndex(Wide::Tag(), &(observers.front().*member),
                                hn::Add(indices, hn::Add(indices, indices))));
  }
  return Wide::generate([&](std::size_t lane) {
    return observers[chosen[std::min(lane, chosen.size() - 1)]].*member;
  });
}

/// Writes lane i to `destination(i)`, for i below `count`.
template <class T, class Destination>
HWY_INLINE void scatter(const FieldLanes<T>& from, std::size_t count, bool with_gradient,
                        const Destination& destination) {
  const auto re = leading(from.value.re).values();
  const auto im = leading(from.value.im).values();
  const auto value_error = from.value_error.values();
  const auto margin = from.truncation_margin.values();
  for (std::size_t lane = 0; lane < count; ++lane) {
    UnitField& to = destination(lane);
    to.value = {re[lane], im[lane]};
    to.value_error = value_error[lane];
    to.truncated = margin[lane] < 0;
  }
  if (!with_gradient) {
    return;
  }
  const auto radial_re = leading(from.radial.re).values();
  const auto radial_im = leading(from.radial.im).values();
  const auto angular_re = leading(from.angular.re).values();
  const auto angular_im = leading(from.angular.im).values();
  const auto gradient_error = from.gradient_error.values();
  for (std::size_t lane = 0; lane < count; ++lane) {
    UnitField& to = destination(lane);
    to.radial = {radial_re[lane], radial_im[lane]};
    to.angular = {angular_re[lane], angular_im[lane]};
    to.gradient_error = gradient_error[lane];
  }
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
