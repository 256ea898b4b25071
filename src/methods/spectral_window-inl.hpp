// The weights of a SpectralWindow.

#if defined(CREEPWAVE_SPECTRAL_WINDOW_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_SPECTRAL_WINDOW_INL
#undef CREEPWAVE_SPECTRAL_WINDOW_INL
#else
#define CREEPWAVE_SPECTRAL_WINDOW_INL
#endif

#include <vector>

#include "methods/spectral_window.hpp"
#include "numeric/elementary-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

template <class T>
class WindowWeights {
 public:
  explicit WindowWeights(const SpectralWindow& window)
      : window_(window), unit_(1 / (window.centre * window.centre)) {
    for (int k = 1; k < window.terms; ++k) {
      steps_.push_back(split_quotient(window.terms, k));
    }
  }

  [[nodiscard]] const SpectralWindow& shape() const { return window_; }

  /// exp(-s) times the first terms of the series of exp(s), at k^2.
  [[nodiscard]] HWY_NOINLINE Cx<T> operator()(Cx<T> square) const {
    const Cx<T> one = as_complex(T(1.0));
    Cx<T> base = unit_ * square;
    Cx<T> u = one;
    for (int power = window_.power; power > 0; power /= 2, base = base * base) {
      u = power % 2 == 1 ? u * base : u;
    }
    // From here on the weight is below exp(-4 terms), and the sum could overflow.
    const auto open = magnitude(u) < 8.0;
    u = select(open, u, one);
    Cx<T> sum = one;
    for (std::size_t k = steps_.size(); k-- > 0;) {
      sum = mul_add(T(steps_[k]) * u, sum, one);
    }
    const Scaled<Cx<T>> fall = scaled_wave(static_cast<double>(window_.terms) * times_i(u));
    return select(open, scaled(fall.mantissa, power_of_two(fall.exponent)) * sum,
                  complex_zero<T>());
  }

 private:
  SpectralWindow window_;
  double unit_;
  std::vector<SplitConstant> steps_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
