// From the reflections at each face to the waves that a source in one region sends to another.

#include "bodies/sphere/degrees/spectrum.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bodies/sphere/degrees/mixtures.cpp"
#include <hwy/foreach_target.h>

// This follows foreach_target.h, which compiles it again for each target.
#include "bodies/sphere/degrees/radial-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::sphere::HWY_NAMESPACE {

/// The coefficients of the wave that goes to one side, and of its reflection.
template <class T>
HWY_NOINLINE std::array<Cx<T>, 2> coefficients(const Spectrum& spectrum,
                                               const std::vector<RegionWaves>& regions,
                                               std::size_t home, Side side,
                                               std::optional<std::size_t> region,
                                               std::size_t family, std::size_t i) {
  const auto reflected = [&](std::size_t own, Side toward) HWY_ATTR {
    const bool has_both = own > 0 && spectrum.body.has_inner_face(own);
    return has_both ? load<T>(regions[own].face(toward, family).reflection, i) *
                          load<T>(regions[own].crossing, i)
                    : complex_zero<T>();
  };
  if (!region) {
    // Green's function, with its waves that go to and fro between the faces.
    const Cx<T> inward = reflected(home, Side::inward);
    const Cx<T> outward = reflected(home, Side::outward);
    const Cx<T> size =
        times_i(constant<T>(spectrum.body.weight(home, family))) *
        reciprocal(index_of<T>(spectrum.body.media[home]) * plus(-(inward * outward), T(1.0)));
    return side == Side::inward ? std::array{size * outward, size}
                                : std::array{size * inward, size};
  }
  const Face& first = regions[home].face(side, family);
  if (*region == home) {
    return {complex_zero<T>(), load<T>(first.reflection, i)};
  }
  Cx<T> size = load<T>(first.transmission, i);
  for (std::size_t own = std::min(home, *region) + 1; own < std::max(home, *region); ++own) {
    size = size * (load<T>(regions[own].crossing, i) *
                   load<T>(regions[own].face(side, family).transmission, i));
    size = select(magnitude(size) < 1e-130, complex_zero<T>(), size);
  }
  return {size, size * reflected(*region, side)};
}

template <class T>
Mixtures mixtures_in(const Spectrum& spectrum, std::size_t home, Side side,
                     std::optional<std::size_t> region) {
  // Of each argument, by which the twin's change is scaled.
  constexpr double roundings = 3;
  const std::size_t place = region.value_or(home);
  const bool has_both = place > 0 && spectrum.body.has_inner_face(place);
  const bool has_first = region == home ? false : (region || has_both);
  const bool has_second = !region || region == home || has_both;
  const std::size_t size = spectrum.rule.size;
  Mixtures found;
  for (std::size_t family = 0; family < 2; ++family) {
    Mixture& own = found[family];
    Row& first = side == Side::inward ? own.regular : own.outgoing;
    Row& second = side == Side::inward ? own.outgoing : own.regular;
    first = Row(has_first ? size : 0, T::extended);
    second = Row(has_second ? size : 0, T::extended);
    own.roundings.resize(size);
    for (std::size_t i = 0; i < size; i += lanes) {
      const auto values =
          coefficients<T>(spectrum, spectrum.regions[0], home, side, region, family, i);
      const auto others =
          coefficients<T>(spectrum, spectrum.regions[1], home, side, region, family, i);
      if (has_first) {
        store(values[0], first, i);
      }
      if (has_second) {
        store(values[1], second, i);
      }
      const Wide change = magnitude(values[0] - others[0]) + magnitude(values[1] - others[1]);
      const Wide whole = magnitude(values[0]) + magnitude(values[1]) + 1e-6 * change + 1e-200;
      (roundings / Spectrum::twin_change * change / whole).store(&own.roundings[i]);
    }
  }
  return found;
}

Mixtures mixtures_in_lanes(const Spectrum& spectrum, std::size_t home, Side side,
                           std::optional<std::size_t> region) {
  return spectrum.rule.is_extended ? mixtures_in<Extended>(spectrum, home, side, region)
                                   : mixtures_in<Wide>(spectrum, home, side, region);
}

}  // namespace creepwave::sphere::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace creepwave::sphere {

HWY_EXPORT(mixtures_in_lanes);

Mixtures mixtures_of(const Spectrum& spectrum, std::size_t home, Side side,
                     std::optional<std::size_t> region) {
  return HWY_DYNAMIC_DISPATCH(mixtures_in_lanes)(spectrum, home, side, region);
}

}  // namespace creepwave::sphere
#endif
