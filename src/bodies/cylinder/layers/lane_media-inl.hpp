// A body's numbers in the working precision, with one frequency in each lane.

#if defined(CREEPWAVE_LANE_MEDIA_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_LANE_MEDIA_INL
#undef CREEPWAVE_LANE_MEDIA_INL
#else
#define CREEPWAVE_LANE_MEDIA_INL
#endif

#include <algorithm>
#include <array>
#include <functional>

#include "bodies/cylinder/layers/tuned_cylinder.hpp"
#include "numeric/complex-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

template <class T>
class LaneMedia {
 public:
  using Base = BaseOf<T>;

  explicit LaneMedia(const TunedCylinder& body)
      : wavenumber_(T(split_two_pi) * T(body.frequency) / T(speed_of_light)) {
    bodies_.fill(&body);
  }

  /// The bodies of `items` differ in frequency alone. Lanes past the last repeat it.
  template <class Items, class BodyOf>
  LaneMedia(const Items& items, BodyOf body_of) {
    for (std::size_t lane = 0; lane < T::lanes; ++lane) {
      bodies_[lane] = &std::invoke(body_of, items[std::min(lane, items.size() - 1)]);
    }
    const Base hertz =
        Base::generate([this](std::size_t lane) { return bodies_[lane]->frequency; });
    wavenumber_ = T(split_two_pi) * T(hertz) / T(speed_of_light);
  }

  /// For what does not depend on the frequency.
  [[nodiscard]] const TunedCylinder& shape() const { return *bodies_.front(); }
  [[nodiscard]] T wavenumber() const { return wavenumber_; }

  [[nodiscard]] HWY_NOINLINE Cx<T> index(std::size_t region) const {
    if (region == 0) {
      return as_complex(T(1.0));
    }
    return sqrt(gather(region, &Medium::permittivity) * gather(region, &Medium::permeability));
  }

  [[nodiscard]] Cx<T> flux_divisor(std::size_t region, Polarisation polarisation) const {
    return gather(region,
                  polarisation == Polarisation::ez ? &Medium::permeability : &Medium::permittivity);
  }

 private:
  [[nodiscard]] Cx<T> gather(std::size_t region, Complex Medium::*property) const {
    const auto of = [&](std::size_t lane) { return bodies_[lane]->media[region].*property; };
    return {T(Base::generate([&](std::size_t lane) { return of(lane).real(); })),
            T(Base::generate([&](std::size_t lane) { return of(lane).imag(); }))};
  }

  std::array<const TunedCylinder*, T::lanes> bodies_;
  T wavenumber_;
};

template <class T>
HWY_INLINE Cx<T> complex_of(Complex value) {
  return {T(value.real()), T(value.imag())};
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
