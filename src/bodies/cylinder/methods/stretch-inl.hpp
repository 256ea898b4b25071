// Gauss's nodes on a stretch, and the integrals of its polynomials against plane waves.

#if defined(CREEPWAVE_STRETCH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_STRETCH_INL
#undef CREEPWAVE_STRETCH_INL
#else
#define CREEPWAVE_STRETCH_INL
#endif

#include "bodies/cylinder/layers/lane_media-inl.hpp"
#include "bodies/cylinder/methods/stretch.hpp"
#include "numeric/legendre-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// Values at the nodes, or the coefficients of the polynomials.
struct ComplexRow {
  LegendreRow re;
  LegendreRow im;

  template <class T>
  HWY_INLINE void store(std::size_t first, Cx<T> value) {
    re.store(first, value.re);
    im.store(first, value.im);
  }
  template <class T>
  [[nodiscard]] HWY_INLINE Cx<T> load(std::size_t first) const {
    return {re.load<T>(first), im.load<T>(first)};
  }
  template <class T>
  [[nodiscard]] HWY_INLINE Cx<T> broadcast(std::size_t index) const {
    return {re.broadcast<T>(index), im.broadcast<T>(index)};
  }
  [[nodiscard]] Complex operator[](std::size_t index) const {
    return {re.high[index], im.high[index]};
  }
};

template <class T>
struct StretchLine {
  Cx<T> centre;
  Cx<T> half;

  explicit StretchLine(const Stretch& stretch)
      : centre(0.5 * (complex_of<T>(stretch.to) + complex_of<T>(stretch.from))),
        half(0.5 * (complex_of<T>(stretch.to) - complex_of<T>(stretch.from))) {}

  /// Those from the `first` on.
  [[nodiscard]] HWY_INLINE Cx<T> nodes(std::size_t first) const {
    return mul_add(legendre_rule().nodes.load<T>(first), half, centre);
  }
};

/// exp(i w) + exp(-i w), and their difference.
template <class T>
HWY_NOINLINE std::array<Cx<T>, 2> standing_waves(Cx<T> w) {
  const Scaled<Cx<T>> wave = scaled_wave(w);
  const Cx<T> forward = scaled(wave.mantissa, power_of_two(wave.exponent));
  const Cx<T> backward = reciprocal(forward);
  return {forward + backward, forward - backward};
}

/// The integral of polynomial k times exp(i beta z) over a stretch, with that of its mirror image
/// in -beta for a spectrum of either parity.
template <class T>
class StretchMoments {
 public:
  HWY_NOINLINE StretchMoments(const Stretch& stretch, T height)
      : level_(stretch.from.imag() == stretch.to.imag()) {
    const StretchLine<T> line(stretch);
    if (level_) {
      const T w = height * line.half.re;
      const Cx<T> phasor = unit_phasor(w);
      real_ = spherical_bessels<T>(w, phasor.im, phasor.re);
    } else {
      const Cx<T> w = height * line.half;
      const std::array<Cx<T>, 2> waves = standing_waves(w);
      complex_ = spherical_bessels<T>(w, -0.5 * times_i(waves[1]), 0.5 * waves[0]);
    }
    const std::array<Cx<T>, 2> waves = standing_waves(height * line.centre);
    factors_ = {2.0 * (line.half * waves[0]), 2.0 * (line.half * waves[1])};
  }

  /// Of the function with these coefficients.
  [[nodiscard]] HWY_INLINE Cx<T> integral(const ComplexRow& coefficients, bool even) const {
    return level_ ? integral(real_, coefficients, even) : integral(complex_, coefficients, even);
  }

 private:
  template <class Z>
  [[nodiscard]] HWY_NOINLINE Cx<T> integral(const std::array<Z, legendre_terms>& bessels,
                                            const ComplexRow& coefficients, bool even) const {
    // By k modulo 4, the period of i^k.
    const Cx<T> zero = complex_zero<T>();
    std::array<Cx<T>, 4> parts{zero, zero, zero, zero};
    for (std::size_t k = 0; k < legendre_terms; k += parts.size()) {
      const auto add = [&](std::size_t part) HWY_ATTR {
        return mul_add(bessels[k + part], coefficients.broadcast<T>(k + part), parts[part]);
      };
      parts = {add(0), add(1), add(2), add(3)};
    }
    return mul_add(factors_[even ? 0 : 1], parts[0] - parts[2],
                   factors_[even ? 1 : 0] * times_i(parts[1] - parts[3]));
  }

  bool level_;
  std::array<T, legendre_terms> real_;
  std::array<Cx<T>, legendre_terms> complex_;
  std::array<Cx<T>, 2> factors_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
