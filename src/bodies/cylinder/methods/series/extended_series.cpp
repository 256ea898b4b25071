#include "bodies/cylinder/methods/series/extended_series.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bodies/cylinder/methods/series/extended_series.cpp"
#include <hwy/foreach_target.h>

// These follow foreach_target.h, which compiles them again for each target.
#include "bodies/cylinder/methods/series/series_batch-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

ModeTable tabulate_extended(const Problem& problem, std::size_t orders, std::size_t first,
                            std::size_t last) {
  return tabulate<WavesAcrossOrders>(problem, LaneMedia<DoubleDouble<Wide>>(problem.body), orders,
                                     first, last);
}

void sum_extended(const Problem& problem, const ModeTable& table, std::size_t region,
                  const Truncation& truncation, const Batch& batch) {
  sum_batch<DoubleDouble<Single>, DoubleDouble<Wide>>(problem, table, region, truncation, batch);
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace creepwave {

HWY_EXPORT(tabulate_extended);
HWY_EXPORT(sum_extended);

ModeTable tabulate_extended_modes(const Problem& problem, std::size_t orders, std::size_t first,
                                  std::size_t last) {
  return HWY_DYNAMIC_DISPATCH(tabulate_extended)(problem, orders, first, last);
}

void sum_extended_modes(const Problem& problem, const ModeTable& table, std::size_t region,
                        const Truncation& truncation, const Batch& batch) {
  HWY_DYNAMIC_DISPATCH(sum_extended)(problem, table, region, truncation, batch);
}

}  // namespace creepwave
#endif
