// The modal series with one frequency in each SIMD lane.

#include "bodies/cylinder/methods/series/modal_series.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bodies/cylinder/methods/series/series_sweep.cpp"
#include <hwy/foreach_target.h>

// These follow foreach_target.h, which compiles them again for each target.
#include "bodies/cylinder/methods/series/region_sum-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

std::size_t lane_count() { return Wide::lanes; }

template <bool Gradient>
HWY_INLINE FieldLanes<Wide> sum_at(const Problem& problem, const LaneMedia<Wide>& media,
                                   const ModeTable& table, const SweepObserver& observer) {
  const RegionSum<Wide, Gradient, true> sum(problem, media, table.regions[observer.region],
                                            table.block, observer.region, observer.truncation);
  return sum.at(observer.place.rho, observer.place.angle);
}

void sum_across(std::span<const Problem> problems, std::span<const SweepObserver> observers,
                bool with_gradient, std::span<UnitField> fields) {
  std::size_t orders = 0;
  std::size_t first = observers.front().region;
  std::size_t last = first;
  for (const SweepObserver& observer : observers) {
    orders = std::max(orders, observer.truncation.orders);
    first = std::min(first, observer.region);
    last = std::max(last, observer.region);
  }
  const LaneMedia<Wide> media(problems, &Problem::body);
  const ModeTable table = tabulate<RadialWaves>(problems.front(), media, orders, first, last);
  for (std::size_t i = 0; i < observers.size(); ++i) {
    scatter(with_gradient ? sum_at<true>(problems.front(), media, table, observers[i])
                          : sum_at<false>(problems.front(), media, table, observers[i]),
            problems.size(), with_gradient,
            [&](std::size_t lane) -> UnitField& { return fields[i * problems.size() + lane]; });
  }
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace creepwave {

HWY_EXPORT(lane_count);
HWY_EXPORT(sum_across);

std::size_t frequency_lanes() { return HWY_DYNAMIC_DISPATCH(lane_count)(); }

void sum_modes_across_frequencies(std::span<const Problem> problems,
                                  std::span<const SweepObserver> observers, bool with_gradient,
                                  std::span<UnitField> fields) {
  HWY_DYNAMIC_DISPATCH(sum_across)(problems, observers, with_gradient, fields);
}

}  // namespace creepwave
#endif
