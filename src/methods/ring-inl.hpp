// The modal series on a circle outside the body.

#if defined(CREEPWAVE_RING_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_RING_INL
#undef CREEPWAVE_RING_INL
#else
#define CREEPWAVE_RING_INL
#endif

#include <vector>

#include "methods/mode_sum-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// The terms at one radius outside the body, which all its angles share.
template <class One, bool Gradient>
class Ring {
 public:
  HWY_NOINLINE Ring(const Coefficients& from, std::size_t orders, std::size_t block, One z)
      : terms_(orders), all_(Sums::zero()), last_(Sums::zero()) {
    const CoefficientReader<One, false> reader(from);
    Ladder<One, One> ladder = hankel_ladder<One>(z);
    for (std::size_t first = 0; first < orders; first += block) {
      ladder.rescale();
      const Single weight =
          block_weight(ladder.pair.exponent + reader.slot(first, Coefficients::exponent));
      Sums sums = Sums::zero();
      for (std::size_t m = first; m < first + block; ++m) {
        const auto order = static_cast<double>(m);
        const Cx<One> coefficient = scaled(reader.value(m), weight);
        terms_[m] = {coefficient * ladder.pair.lower,
                     Gradient ? coefficient * ladder.slope(order) : coefficient};
        sums.add_noise(reader.slot(m, Coefficients::error_squared), ladder, order);
        ladder.step_up(order);
      }
      all_.add(sums, weight);
      if (first + longest_block >= orders) {
        last_.add(sums, weight);
      }
    }
  }

  /// Even and odd orders turn their phases apart, which halves the wait for each product.
  template <class T>
  [[nodiscard]] HWY_NOINLINE SummedSeries<T, Gradient> sum(Cx<T> turn) const {
    ModeSums<T, Gradient> even = noise_of<T>(all_);
    ModeSums<T, Gradient> odd = ModeSums<T, Gradient>::zero();
    const Cx<T> double_turn = turn * turn;
    Cx<T> even_phase = as_complex(T(1.0));
    Cx<T> odd_phase = turn;
    for (std::size_t m = 0; m < terms_.size(); m += 2) {
      add_term(m, even_phase, even);
      add_term(m + 1, odd_phase, odd);
      even_phase = even_phase * double_turn;
      odd_phase = odd_phase * double_turn;
    }
    even.add(odd, 1.0);
    return {even, noise_of<T>(last_)};
  }

 private:
  using Sums = ModeSums<One, Gradient>;

  template <class T>
  HWY_INLINE static ModeSums<T, Gradient> noise_of(const Sums& sums) {
    return {complex_zero<T>(), complex_zero<T>(), complex_zero<T>(), first_lane(sums.value_noise),
            first_lane(sums.gradient_noise)};
  }

  template <class T>
  HWY_INLINE static Cx<T> spread(const Cx<One>& value) {
    return {T::from_parts(first_lane(leading(value.re)), first_lane(trailing(value.re))),
            T::from_parts(first_lane(leading(value.im)), first_lane(trailing(value.im)))};
  }

  template <class T>
  HWY_INLINE void add_term(std::size_t m, Cx<T> phase, ModeSums<T, Gradient>& to) const {
    const Cx<T> term = spread<T>(terms_[m].value);
    to.value = mul_add(phase.re, term, to.value);
    if constexpr (Gradient) {
      to.angular = neg_mul_add(static_cast<double>(m) * phase.im, term, to.angular);
      to.radial = mul_add(phase.re, spread<T>(terms_[m].slope), to.radial);
    }
  }

  std::vector<Wave<One>> terms_;
  Sums all_;
  Sums last_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
