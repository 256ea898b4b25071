// What the sources that are the same at every z give of their own field.

#if defined(CREEPWAVE_OWN_WAVE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_OWN_WAVE_INL
#undef CREEPWAVE_OWN_WAVE_INL
#else
#define CREEPWAVE_OWN_WAVE_INL
#endif

#include "numeric/complex-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// Forming k R rounds several times, and each rounding turns the phase.
inline constexpr double phase_roundings = 6;

/// An observer in each lane.
template <class T>
struct LanePlaces {
  BaseOf<T> rho;
  /// exp(i phi / 2) and exp(i phi)
  Cx<T> half_turn;
  Cx<T> turn;
};

/// The unit field and its gradient over k0, with absolute errors.
template <class T>
struct OwnWave {
  Cx<T> value;
  Cx<T> radial;
  Cx<T> angular;
  BaseOf<T> value_error;
  BaseOf<T> gradient_error;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
