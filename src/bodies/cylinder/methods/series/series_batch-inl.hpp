// Runs the modal series of one frequency over a batch of observers.

#if defined(CREEPWAVE_SERIES_BATCH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_SERIES_BATCH_INL
#undef CREEPWAVE_SERIES_BATCH_INL
#else
#define CREEPWAVE_SERIES_BATCH_INL
#endif

#include "bodies/cylinder/methods/series/region_sum-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

/// From this many points at one radius on, it pays to find their terms once.
inline constexpr std::size_t least_ring_points = 12;

/// How many of `chosen`, from the first on, are at one radius.
inline std::size_t ring_length(std::span<const Observer> observers, std::span<const Index> chosen) {
  std::size_t length = 1;
  while (length < chosen.size() && observers[chosen[length]].rho == observers[chosen[0]].rho) {
    ++length;
  }
  return length;
}

template <class One, class T, bool Gradient>
HWY_NOINLINE void sum_vectors(const Problem& problem, const RegionModes& modes, std::size_t block,
                              std::size_t region, const Truncation& truncation,
                              const Batch& batch) {
  const LaneMedia<T> media(problem.body);
  const RegionSum<T, Gradient, false> sum(problem, media, modes, block, region, truncation);
  std::unique_ptr<Ring<One, Gradient>> ring;
  std::size_t ring_left = 0;
  for (std::span<const Index> left = batch.chosen; !left.empty();) {
    if (ring_left == 0) {
      ring.reset();
      if (const std::size_t length = ring_length(batch.observers, left);
          length >= least_ring_points) {
        ring = sum.template ring_at<One>(batch.observers[left[0]].rho);
        ring_left = length;
      }
    }
    const auto chosen = left.first(std::min(T::lanes, ring ? ring_left : left.size()));
    const T angle = T::from_parts(gather(batch.observers, chosen, &Observer::angle),
                                  gather(batch.observers, chosen, &Observer::angle_rest));
    scatter(sum.at(gather(batch.observers, chosen, &Observer::rho), angle, ring.get()),
            chosen.size(), Gradient,
            [&](std::size_t lane) -> UnitField& { return batch.fields[chosen[lane]]; });
    left = left.subspan(chosen.size());
    ring_left -= ring ? chosen.size() : 0;
  }
}

/// `One` and `Many` are of the same precision, with one lane and with all.
template <class One, class Many>
void sum_batch(const Problem& problem, const ModeTable& table, std::size_t region,
               const Truncation& truncation, const Batch& batch) {
  const RegionModes* modes = &table.regions[region];
  RegionModes windowed;
  if (truncation.taper_start > 0) {
    windowed = {tapered<One>(modes->bessel, truncation), tapered<One>(modes->hankel, truncation)};
    modes = &windowed;
  }
  if (batch.with_gradient) {
    sum_vectors<One, Many, true>(problem, *modes, table.block, region, truncation, batch);
  } else {
    sum_vectors<One, Many, false>(problem, *modes, table.block, region, truncation, batch);
  }
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
