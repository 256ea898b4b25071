// The weights of a SpectralWindow.

#if defined(CREEPWAVE_SPECTRAL_WINDOW_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_SPECTRAL_WINDOW_INL
#undef CREEPWAVE_SPECTRAL_WINDOW_INL
#else
#define CREEPWAVE_SPECTRAL_WINDOW_INL
#endif

#include <vector>

#include "bodies/cylinder/methods/spectral_window.hpp"
#include "numeric/elementary-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

template <class T>
class WindowWeights {
 public:
  explicit WindowWeights(const SpectralWindow& window)
      : window_(window), unit_(1 / (window.centre * window.centre)) {
    // terms^k / k!, which stays within the range of a double.
    using Number = DoubleDouble<Single>;
    Number term = 1.0;
    for (int k = 0; k < window.terms; ++k) {
      coefficients_.push_back({first_lane(term.high), first_lane(term.low)});
      term = term * Number(split_quotient(window.terms, k + 1));
    }
    coefficients_.resize((coefficients_.size() + 1) / 2 * 2);
  }

  [[nodiscard]] const SpectralWindow& shape() const { return window_; }

  /// exp(-s) times the first terms of the series of exp(s), at k^2.
  [[nodiscard]] HWY_NOINLINE Cx<T> operator()(Cx<T> square) const {
    const Cx<T> one = as_complex(T(1.0));
    Cx<T> base = unit_ * square;
    Cx<T> u = one;
    for (int power = window_.power; power > 0; power /= 2) {
      u = power % 2 == 1 ? u * base : u;
      base = power > 1 ? base * base : base;
    }
    // From here on the weight is below exp(-4 terms), and the sum could overflow.
    const auto open = magnitude(u) < 8.0;
    u = select(open, u, one);
    // The even and the odd powers apart, so that neither waits for the other.
    const Cx<T> u_squared = u * u;
    Cx<T> even = complex_zero<T>();
    Cx<T> odd = even;
    for (std::size_t k = coefficients_.size(); k > 0; k -= 2) {
      even = mul_add(u_squared, even, as_complex(T(coefficients_[k - 2])));
      odd = mul_add(u_squared, odd, as_complex(T(coefficients_[k - 1])));
    }
    const Cx<T> sum = mul_add(u, odd, even);
    const Scaled<Cx<T>> fall = scaled_wave(static_cast<double>(window_.terms) * times_i(u));
    return select(open, scaled(fall.mantissa, power_of_two(fall.exponent)) * sum,
                  complex_zero<T>());
  }

 private:
  SpectralWindow window_;
  double unit_;
  std::vector<SplitConstant> coefficients_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
