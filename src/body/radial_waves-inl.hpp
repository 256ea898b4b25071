// J and H at one radius, order after order, scaled so that neither overflows.

#if defined(CREEPWAVE_RADIAL_WAVES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_RADIAL_WAVES_INL
#undef CREEPWAVE_RADIAL_WAVES_INL
#else
#define CREEPWAVE_RADIAL_WAVES_INL
#endif

#include <memory>

#include "special/ladder-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// A cylinder function f and its slope z f'(z).
template <class T>
struct Wave {
  Cx<T> value;
  Cx<T> slope;
};

enum class Needs { hankel, bessel, both };

/// H = hankel 2^exponent and J = bessel 2^-exponent. The exponent changes only between blocks.
template <class T>
class RadialWaves {
 public:
  using Base = BaseOf<T>;

  Wave<T> hankel;
  Wave<T> bessel;
  Base exponent;
  Base modulus;

  /// z^2 - m^2
  [[nodiscard]] HWY_INLINE Cx<Base> stiffness(double m) const {
    return {z_squared_.re - m * m, z_squared_.im};
  }

  /// `orders` is a multiple of `block`.
  HWY_NOINLINE void start(Cx<T> z, Needs needs, std::size_t orders, std::size_t block) {
    needs_ = needs;
    block_ = block;
    z_squared_ = leading(z) * leading(z);
    modulus = sqrt(norm(leading(z)));
    ladder_ = hankel_ladder<T>(z);
    hankel = bessel = {complex_zero<T>(), complex_zero<T>()};
    if (needs == Needs::hankel) {
      return;
    }
    stored_ = std::make_unique_for_overwrite<Wave<T>[]>(orders);
    stored_exponents_ = std::make_unique_for_overwrite<Base[]>(orders / block);
    Ladder<T, Cx<T>> down = bessel_ladder<T>(z, orders);
    for (std::size_t index = orders / block; index-- > 0;) {
      down.rescale();
      stored_exponents_[index] = down.pair.exponent;
      for (std::size_t m = (index + 1) * block; m-- > index * block;) {
        down.step_down(static_cast<double>(m));
        stored_[m] = {down.pair.lower, down.slope(static_cast<double>(m))};
      }
    }
    normalisation_ = bessel_normalisation(down, ladder_.pair);
  }

  /// Call with m = 0, 1, 2 and so on.
  HWY_INLINE void move_to(std::size_t m) {
    if ((m & (block_ - 1)) == 0) {
      enter_block(m / block_);
    }
    if (needs_ != Needs::bessel) {
      hankel = {ladder_.pair.lower, ladder_.slope(static_cast<double>(m))};
      ladder_.step_up(static_cast<double>(m));
    }
    if (needs_ != Needs::hankel) {
      bessel = {block_factor_ * stored_[m].value, block_factor_ * stored_[m].slope};
    }
  }

 private:
  HWY_INLINE void enter_block(std::size_t index) {
    if (needs_ != Needs::bessel) {
      ladder_.rescale();
      exponent = ladder_.pair.exponent;
    }
    if (needs_ != Needs::hankel) {
      const Base own = stored_exponents_[index] + normalisation_.exponent;
      exponent = needs_ == Needs::bessel ? -own : exponent;
      block_factor_ = scaled(normalisation_.mantissa, power_of_two(own + exponent));
    }
  }

  Needs needs_;
  std::size_t block_;
  Cx<Base> z_squared_;
  Ladder<T, Cx<T>> ladder_;
  std::unique_ptr<Wave<T>[]> stored_;
  std::unique_ptr<Base[]> stored_exponents_;
  Scaled<Cx<T>> normalisation_;
  Cx<T> block_factor_;
};

/// 2^(2 (outer exponent - inner exponent)), which refers a reflection to the other radius.
template <class T>
HWY_INLINE BaseOf<T> round_trip(const RadialWaves<T>& outer, const RadialWaves<T>& inner) {
  const BaseOf<T> exponent = 2.0 * (outer.exponent - inner.exponent);
  return select(exponent < -700.0, BaseOf<T>(0.0), power_of_two(exponent));
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
