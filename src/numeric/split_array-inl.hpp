// Moves numbers of either precision between one lane and many.

#if defined(CREEPWAVE_SPLIT_ARRAY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_SPLIT_ARRAY_INL
#undef CREEPWAVE_SPLIT_ARRAY_INL
#else
#define CREEPWAVE_SPLIT_ARRAY_INL
#endif

#include <array>
#include <type_traits>

#include "numeric/complex-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// The number of T's precision that has a single lane.
template <class T>
using OneLane = std::conditional_t<T::extended, DoubleDouble<Single>, Single>;

/// The first lane of `from`, in every lane of a T.
template <class T, class From>
HWY_INLINE Cx<T> spread(const Cx<From>& from) {
  return {T::from_parts(first_lane(leading(from.re)), first_lane(trailing(from.re))),
          T::from_parts(first_lane(leading(from.im)), first_lane(trailing(from.im)))};
}

/// Numbers in memory, to be read one at a time or a vector at a time.
template <std::size_t Size>
struct SplitArray {
  std::array<double, Size> high;
  std::array<double, Size> low;

  template <class T>
  [[nodiscard]] HWY_INLINE T load(std::size_t first) const {
    if constexpr (T::extended) {
      return {BaseOf<T>::load(&high[first]), BaseOf<T>::load(&low[first])};
    } else {
      return T::load(&high[first]);
    }
  }

  template <class T>
  [[nodiscard]] HWY_INLINE T broadcast(std::size_t index) const {
    return T::from_parts(high[index], low[index]);
  }

  template <class T>
  HWY_INLINE void store(std::size_t first, T value) {
    leading(value).store(&high[first]);
    if constexpr (T::extended) {
      trailing(value).store(&low[first]);
    }
  }
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
