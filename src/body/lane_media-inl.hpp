// A problem's numbers in the working precision, with one frequency in each lane.

#if defined(CREEPWAVE_LANE_MEDIA_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_LANE_MEDIA_INL
#undef CREEPWAVE_LANE_MEDIA_INL
#else
#define CREEPWAVE_LANE_MEDIA_INL
#endif

#include <algorithm>
#include <span>

#include "body/problem.hpp"
#include "numeric/complex-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// Problems that differ in frequency alone. Lanes past the last repeat it.
template <class T>
class LaneMedia {
 public:
  using Base = BaseOf<T>;

  explicit LaneMedia(std::span<const Problem> problems)
      : problems_(problems),
        wavenumber_(T(split_two_pi) * T(Base::generate([this](std::size_t lane) {
                      return at(lane).body.frequency;
                    })) /
                    T(speed_of_light)) {}

  [[nodiscard]] const Problem& shape() const { return problems_.front(); }
  [[nodiscard]] T wavenumber() const { return wavenumber_; }

  [[nodiscard]] HWY_NOINLINE Cx<T> index(std::size_t region) const {
    if (region == 0) {
      return as_complex(T(1.0));
    }
    return sqrt(gather(region, &Medium::permittivity) * gather(region, &Medium::permeability));
  }

  [[nodiscard]] Cx<T> flux_divisor(std::size_t region) const {
    return gather(region, shape().polarisation == Polarisation::ez ? &Medium::permeability
                                                                   : &Medium::permittivity);
  }

 private:
  [[nodiscard]] const Problem& at(std::size_t lane) const {
    return problems_[std::min(lane, problems_.size() - 1)];
  }

  [[nodiscard]] Cx<T> gather(std::size_t region, Complex Medium::*property) const {
    const auto of = [&](std::size_t lane) { return at(lane).body.media[region].*property; };
    return {T(Base::generate([&](std::size_t lane) { return of(lane).real(); })),
            T(Base::generate([&](std::size_t lane) { return of(lane).imag(); }))};
  }

  std::span<const Problem> problems_;
  T wavenumber_;
};

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
