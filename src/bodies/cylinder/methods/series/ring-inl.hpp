// The modal series on a circle.

#if defined(CREEPWAVE_RING_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_RING_INL
#undef CREEPWAVE_RING_INL
#else
#define CREEPWAVE_RING_INL
#endif

#include <vector>

#include "bodies/cylinder/methods/series/mode_sum-inl.hpp"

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

/// The terms at one radius, which all its angles share.
template <class One, bool Gradient>
class Ring {
 public:
  /// `z` is k rho, and is real outside the body.
  template <class Z>
  HWY_NOINLINE Ring(const RegionModes& modes, std::size_t orders, std::size_t block, Z z)
      : orders_(orders), block_(block), all_(Sums::zero()), last_(Sums::zero()) {
    std::vector<BlockTerms> terms(orders / longest_block);
    const bool has_bessel = !modes.bessel.data.empty();
    if constexpr (!std::same_as<Z, One>) {
      if (has_bessel) {
        take_bessel(Reader(modes.bessel), z, terms);
      }
    }
    if (!modes.hankel.data.empty()) {
      take_hankel(Reader(modes.hankel), z, has_bessel, terms);
    }
    blocks_.resize(terms.size());
    for (std::size_t b = 0; b < terms.size(); ++b) {
      blocks_[b].value.fold(terms[b][0]);
      if constexpr (Gradient) {
        std::array<Cx<One>, longest_block> angular;
        for (std::size_t k = 0; k < longest_block; ++k) {
          angular[k] = static_cast<double>(b * longest_block + k) * terms[b][0][k];
        }
        blocks_[b].radial.fold(terms[b][1]);
        blocks_[b].angular.fold(angular);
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
  using Reader = CoefficientReader<One, false>;
  /// Of the value, and of the slope in rho.
  using BlockTerms = std::array<std::array<Cx<One>, longest_block>, Gradient ? 2 : 1>;

  template <class Z>
  HWY_INLINE static void put(Cx<One> coefficient, const Ladder<One, Z>& ladder, std::size_t m,
                             bool add, std::vector<BlockTerms>& terms) {
    BlockTerms& to = terms[m / longest_block];
    const auto write = [&](Cx<One>& term, Cx<One> wave) HWY_ATTR {
      term = add ? mul_add(coefficient, wave, term) : coefficient * wave;
    };
    write(to[0][m % longest_block], ladder.pair.lower);
    if constexpr (Gradient) {
      write(to[1][m % longest_block], ladder.slope(static_cast<double>(m)));
    }
  }

  HWY_INLINE void add_noise(const Sums& sums, Single weight, std::size_t first) {
    all_.add(sums, weight);
    if (first + longest_block >= orders_) {
      last_.add(sums, weight);
    }
  }

  template <class Z>
  HWY_INLINE void take_hankel(Reader reader, Z z, bool add, std::vector<BlockTerms>& terms) {
    Ladder<One, Z> ladder = hankel_ladder<One>(z);
    for (std::size_t first = 0; first < orders_; first += block_) {
      ladder.rescale();
      const Single weight =
          block_weight(ladder.pair.exponent + reader.slot(first, Coefficients::exponent));
      Sums sums = Sums::zero();
      for (std::size_t m = first; m < first + block_; ++m) {
        const auto order = static_cast<double>(m);
        put(scaled(reader.value(m), weight), ladder, m, add, terms);
        sums.add_noise(reader.slot(m, Coefficients::error_squared), ladder, order);
        ladder.step_up(order);
      }
      add_noise(sums, weight, first);
    }
  }

  /// J is known only to within a factor until order 0, so its terms are scaled afterwards.
  HWY_NOINLINE void take_bessel(Reader reader, Cx<One> z, std::vector<BlockTerms>& terms) {
    struct Unscaled {
      Single value_noise;
      Single gradient_noise;
      Single exponent;
    };
    std::vector<Unscaled> unscaled(orders_ / block_);
    Ladder<One, Cx<One>> ladder = bessel_ladder<One>(z, orders_);
    for (std::size_t end = orders_; end > 0; end -= block_) {
      ladder.rescale();
      Sums sums = Sums::zero();
      for (std::size_t m = end; m-- > end - block_;) {
        const auto order = static_cast<double>(m);
        ladder.step_down(order);
        put(reader.value(m), ladder, m, false, terms);
        sums.add_noise(reader.slot(m, Coefficients::error_squared), ladder, order);
      }
      unscaled[end / block_ - 1] = {
          sums.value_noise, sums.gradient_noise,
          ladder.pair.exponent + reader.slot(end - block_, Coefficients::exponent)};
    }
    const Scaled<Cx<One>> unit = bessel_normalisation(ladder, hankel01<One>(z));
    const Single unit_norm = norm(leading(unit.mantissa));
    for (std::size_t first = 0; first < orders_; first += block_) {
      const Unscaled& own = unscaled[first / block_];
      const Single weight = power_of_two(own.exponent + unit.exponent, -800);
      for (std::size_t m = first; m < first + block_; ++m) {
        for (auto& kind : terms[m / longest_block]) {
          kind[m % longest_block] = scaled(unit.mantissa * kind[m % longest_block], weight);
        }
      }
      Sums sums = Sums::zero();
      sums.value_noise = unit_norm * own.value_noise;
      sums.gradient_noise = unit_norm * own.gradient_noise;
      add_noise(sums, weight, first);
    }
  }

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

  std::size_t orders_;
  std::size_t block_;
  std::vector<Block> blocks_;
  Sums all_;
  Sums last_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
