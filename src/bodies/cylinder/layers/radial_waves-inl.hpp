// J and H at one radius, order after order, scaled so that neither overflows.

#if defined(CREEPWAVE_RADIAL_WAVES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_RADIAL_WAVES_INL
#undef CREEPWAVE_RADIAL_WAVES_INL
#else
#define CREEPWAVE_RADIAL_WAVES_INL
#endif

#include <memory>

#include "numeric/split_array-inl.hpp"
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
struct WavesAt {
  using Base = BaseOf<T>;

  Wave<T> hankel;
  Wave<T> bessel;
  Base exponent;
  /// |z| and z^2
  Base modulus;
  Cx<Base> square;

  HWY_INLINE void reset(Cx<T> z) {
    hankel = bessel = {complex_zero<T>(), complex_zero<T>()};
    modulus = sqrt(norm(leading(z)));
    square = leading(z) * leading(z);
  }

  /// z^2 - m^2
  [[nodiscard]] HWY_INLINE Cx<Base> stiffness(Base m) const {
    return {square.re - m * m, square.im};
  }
};

/// Each lane has an argument of its own, and all have one order.
template <class T>
class RadialWaves : public WavesAt<T> {
 public:
  using Base = BaseOf<T>;
  using WavesAt<T>::hankel, WavesAt<T>::bessel, WavesAt<T>::exponent;
  static constexpr std::size_t orders_at_once = 1;

  /// `orders` is a multiple of `block`.
  HWY_NOINLINE void start(Cx<T> z, Needs needs, std::size_t orders, std::size_t block) {
    needs_ = needs;
    block_ = block;
    this->reset(z);
    ladder_ = hankel_ladder<T>(z);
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
      hankel = {copy_of(ladder_.pair.lower), ladder_.slope(static_cast<double>(m))};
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

  Needs needs_ = Needs::both;
  std::size_t block_ = 1;
  Ladder<T, Cx<T>> ladder_;
  std::unique_ptr<Wave<T>[]> stored_;
  std::unique_ptr<Base[]> stored_exponents_;
  Scaled<Cx<T>> normalisation_;
  Cx<T> block_factor_;
};

/// Each lane has an order of its own, and all have one argument. Only the recurrence is serial.
template <class T>
class WavesAcrossOrders : public WavesAt<T> {
 public:
  static constexpr std::size_t orders_at_once = T::lanes;

  void start(Cx<T> z, Needs needs, std::size_t orders, std::size_t block) {
    this->reset(z);
    serial_.start(spread<One>(z), needs, orders, block);
  }

  /// To the orders from `first` on. Call with 0, orders_at_once and so on.
  HWY_NOINLINE void move_to(std::size_t first) {
    Lanes hankel;
    Lanes bessel;
    std::array<double, T::lanes> exponents;
    for (std::size_t lane = 0; lane < T::lanes; ++lane) {
      serial_.move_to(first + lane);
      hankel.store(lane, serial_.hankel);
      bessel.store(lane, serial_.bessel);
      serial_.exponent.store(&exponents[lane]);
    }
    this->hankel = hankel.load();
    this->bessel = bessel.load();
    this->exponent = BaseOf<T>::load(exponents.data());
  }

 private:
  using One = OneLane<T>;

  struct Lanes {
    std::array<SplitArray<T::lanes>, 4> parts;

    HWY_INLINE void store(std::size_t lane, const Wave<One>& wave) {
      parts[0].store(lane, wave.value.re);
      parts[1].store(lane, wave.value.im);
      parts[2].store(lane, wave.slope.re);
      parts[3].store(lane, wave.slope.im);
    }

    [[nodiscard]] HWY_INLINE Wave<T> load() const {
      return {{parts[0].template load<T>(0), parts[1].template load<T>(0)},
              {parts[2].template load<T>(0), parts[3].template load<T>(0)}};
    }
  };

  RadialWaves<One> serial_;
};

/// At or below |z| in every lane, since `magnitude` is at most sqrt(2) too large.
template <class T>
HWY_INLINE double least_modulus(Cx<T> z) {
  return 0.7 * smallest(magnitude(z));
}

/// The waves that a field in `region` is made of, less any that comes from a source there.
inline Needs waves_in(std::size_t region, std::size_t core) {
  if (region == 0) {
    return Needs::hankel;
  }
  return region == core ? Needs::bessel : Needs::both;
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
