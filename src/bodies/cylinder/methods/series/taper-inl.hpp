// An erfc window on the orders turns a series that converges slowly, or not at all, into the field
// smoothed over a small angle.

#if defined(CREEPWAVE_TAPER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_TAPER_INL
#undef CREEPWAVE_TAPER_INL
#else
#define CREEPWAVE_TAPER_INL
#endif

#include <vector>

#include "bodies/cylinder/methods/series/modal_series.hpp"
#include "numeric/elementary-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// The weights from the order `taper_start` on. They are a running sum of a Gaussian built by
/// products, and so are smooth to the working precision.
template <class T>
HWY_NOINLINE std::vector<T> taper_window(const Truncation& truncation) {
  const std::size_t width = truncation.orders - truncation.taper_start;
  const double curvature = 4 * truncation.log_accuracy / static_cast<double>(width * width);
  const T ratio_step = exp(T(-2 * curvature));
  T ratio = exp(T(curvature * static_cast<double>(width)));
  std::vector<T> window(width);
  T gaussian = 1.0;
  T total = 0.0;
  for (std::size_t k = width; k-- > 0;) {
    window[k] = total = total + gaussian;
    gaussian = gaussian * ratio;
    ratio = ratio * ratio_step;
  }
  const T unit = reciprocal(total);
  for (T& weight : window) {
    weight = unit * weight;
  }
  return window;
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
