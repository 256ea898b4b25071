#include "bodies/cylinder/methods/series/modal_series.hpp"

#include "bodies/cylinder/methods/series/extended_series.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bodies/cylinder/methods/series/modal_series.cpp"
#include <hwy/foreach_target.h>

// These follow foreach_target.h, which compiles them again for each target.
#include "bodies/cylinder/methods/series/series_batch-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace creepwave::HWY_NAMESPACE {

ModeTable tabulate_standard(const Problem& problem, std::size_t orders, std::size_t first,
                            std::size_t last) {
  return tabulate<WavesAcrossOrders>(problem, LaneMedia<Wide>(problem.body), orders, first, last);
}

void sum_standard(const Problem& problem, const ModeTable& table, std::size_t region,
                  const Truncation& truncation, const Batch& batch) {
  sum_batch<Single, Wide>(problem, table, region, truncation, batch);
}

}  // namespace creepwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace creepwave {

HWY_EXPORT(tabulate_standard);
HWY_EXPORT(sum_standard);

ModeTable tabulate_modes(const Problem& problem, Precision precision, std::size_t orders,
                         std::size_t first, std::size_t last) {
  if (precision == Precision::extended) {
    return tabulate_extended_modes(problem, orders, first, last);
  }
  return HWY_DYNAMIC_DISPATCH(tabulate_standard)(problem, orders, first, last);
}

void sum_modes(const Problem& problem, const ModeTable& table, std::size_t region,
               const Truncation& truncation, const Batch& batch) {
  if (table.precision == Precision::extended) {
    sum_extended_modes(problem, table, region, truncation, batch);
  } else {
    HWY_DYNAMIC_DISPATCH(sum_standard)(problem, table, region, truncation, batch);
  }
}

}  // namespace creepwave
#endif
