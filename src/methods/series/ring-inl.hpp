// The modal series on a circle outside the body.

#if defined(CREEPWAVE_RING_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_RING_INL
#undef CREEPWAVE_RING_INL
#else
#define CREEPWAVE_RING_INL
#endif

#include <vector>

#include "methods/series/mode_sum-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

template <class T>
using Offsets = std::array<Cx<T>, longest_block / 2>;

/// A block's terms, as sums and differences of the pairs about its middle. A pair shares the
/// cosine and sine of its offset, which halves the work for each angle.
template <class One>
struct FoldedTerms {
  Offsets<One> sums;
  Offsets<One> differences;

  HWY_INLINE void fold(const std::array<Cx<One>, longest_block>& terms) {
    for (std::size_t k = 0; k < sums.size(); ++k) {
      sums[k] = terms[sums.size() + k] + terms[sums.size() - 1 - k];
      differences[k] = terms[sums.size() + k] - terms[sums.size() - 1 - k];
    }
  }

  /// Adds each term times f(m phi), where f is a sinusoid with this value and slope at the middle.
  template <class T>
  [[nodiscard]] HWY_INLINE Cx<T> add_to(Cx<T> total, T value, T slope,
                                        const Offsets<T>& offsets) const {
    Cx<T> even = offsets[0].re * spread<T>(sums[0]);
    Cx<T> odd = offsets[0].im * spread<T>(differences[0]);
#pragma GCC unroll 3
    for (std::size_t k = 1; k < offsets.size(); ++k) {
      even = mul_add(offsets[k].re, spread<T>(sums[k]), even);
      odd = mul_add(offsets[k].im, spread<T>(differences[k]), odd);
    }
    return mul_add(value, even, mul_add(slope, odd, total));
  }
};

/// The terms at one radius outside the body, which all its angles share.
template <class One, bool Gradient>
class Ring {
 public:
  HWY_NOINLINE Ring(const Coefficients& from, std::size_t orders, std::size_t block, One z)
      : all_(Sums::zero()), last_(Sums::zero()) {
    const CoefficientReader<One, false> reader(from);
    Ladder<One, One> ladder = hankel_ladder<One>(z);
    std::array<std::array<Cx<One>, longest_block>, 3> terms;
    blocks_.reserve(orders / longest_block);
    for (std::size_t first = 0; first < orders; first += block) {
      ladder.rescale();
      const Single weight =
          block_weight(ladder.pair.exponent + reader.slot(first, Coefficients::exponent));
      Sums sums = Sums::zero();
      for (std::size_t m = first; m < first + block; ++m) {
        const auto order = static_cast<double>(m);
        const Cx<One> coefficient = scaled(reader.value(m), weight);
        const std::size_t place = m % longest_block;
        terms[0][place] = coefficient * ladder.pair.lower;
        if constexpr (Gradient) {
          terms[1][place] = coefficient * ladder.slope(order);
          terms[2][place] = order * terms[0][place];
        }
        sums.add_noise(reader.slot(m, Coefficients::error_squared), ladder, order);
        ladder.step_up(order);
      }
      if ((first + block) % longest_block == 0) {
        Block& folded = blocks_.emplace_back();
        folded.value.fold(terms[0]);
        if constexpr (Gradient) {
          folded.radial.fold(terms[1]);
          folded.angular.fold(terms[2]);
        }
      }
      all_.add(sums, weight);
      if (first + longest_block >= orders) {
        last_.add(sums, weight);
      }
    }
  }

  /// `half_turn` is exp(i phi / 2).
  template <class T>
  [[nodiscard]] HWY_NOINLINE SummedSeries<T, Gradient> sum(Cx<T> half_turn, Cx<T> turn) const {
    // exp(i k phi) for k = 1/2, 3/2 and so on, the orders' distances from the middle of a block.
    const Cx<T> two_turns = turn * turn;
    const Cx<T> second = half_turn * turn;
    const Offsets<T> offsets{half_turn, second, half_turn * two_turns, second * two_turns};
    const Cx<T> block_turn = (two_turns * two_turns) * (two_turns * two_turns);
    ModeSums<T, Gradient> sums = noise_of<T>(all_);
    Cx<T> middle = offsets.back();
    for (const Block& block : blocks_) {
      sums.value = block.value.add_to(sums.value, middle.re, -middle.im, offsets);
      if constexpr (Gradient) {
        sums.radial = block.radial.add_to(sums.radial, middle.re, -middle.im, offsets);
        sums.angular = block.angular.add_to(sums.angular, -middle.im, -middle.re, offsets);
      }
      middle = middle * block_turn;
    }
    return {sums, noise_of<T>(last_)};
  }

 private:
  using Sums = ModeSums<One, Gradient>;

  template <class T>
  HWY_INLINE static ModeSums<T, Gradient> noise_of(const Sums& sums) {
    return {complex_zero<T>(), complex_zero<T>(), complex_zero<T>(), first_lane(sums.value_noise),
            first_lane(sums.gradient_noise)};
  }

  struct Nothing {};
  using GradientTerms = std::conditional_t<Gradient, FoldedTerms<One>, Nothing>;
  struct Block {
    FoldedTerms<One> value;
    GradientTerms radial;
    GradientTerms angular;
  };

  std::vector<Block> blocks_;
  Sums all_;
  Sums last_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
