// Runs the modal series of one frequency over a batch of observers.

#if defined(CREEPWAVE_SERIES_BATCH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CREEPWAVE_SERIES_BATCH_INL
#undef CREEPWAVE_SERIES_BATCH_INL
#else
#define CREEPWAVE_SERIES_BATCH_INL
#endif

#include "methods/mode_sum-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

template <class T, bool Gradient>
HWY_NOINLINE void sum_vectors(const Problem& problem, const RegionModes& modes, std::size_t block,
                              std::size_t region, const Truncation& truncation,
                              const Batch& batch) {
  const LaneMedia<T> media({&problem, 1});
  const RegionSum<T, Gradient, false> sum(media, modes, block, region, truncation);
  for (std::size_t first = 0; first < batch.chosen.size(); first += T::lanes) {
    const auto chosen = batch.chosen.subspan(first, std::min(T::lanes, batch.chosen.size() - first));
    const T angle = T::from_parts(gather(batch.observers, chosen, &Observer::angle),
                                  gather(batch.observers, chosen, &Observer::angle_rest));
    scatter(sum.at(gather(batch.observers, chosen, &Observer::rho), angle), chosen.size(), Gradient,
            [&](std::size_t lane) -> UnitField& { return batch.fields[chosen[lane]]; });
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
    sum_vectors<Many, true>(problem, *modes, table.block, region, truncation, batch);
  } else {
    sum_vectors<Many, false>(problem, *modes, table.block, region, truncation, batch);
  }
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
