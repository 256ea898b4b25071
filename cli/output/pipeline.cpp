#include "output/pipeline.hpp"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>

namespace creepwave::cli {

void Pipeline::run(std::size_t count, const Stage& prepare, const Stage& deliver) const {
  if (count == 1 || threads_ == 1) {  // a small run need not wait for oneTBB to start
    for (std::size_t task = 0; task < count; ++task) {
      prepare(task, 0);
      deliver(task, 0);
    }
    return;
  }
  const int cores = tbb::info::default_concurrency();
  const int threads = threads_ == 0 ? cores : std::min(threads_, cores);
  // Tasks leave in order, so no two that are under way share a slot.
  const std::size_t live = std::min(slots(), 2 * static_cast<std::size_t>(threads));
  std::size_t next = 0;
  const auto start = [&](tbb::flow_control& control) {
    if (next == count) {
      control.stop();
    }
    return next == count ? next : next++;
  };
  const auto middle = [&](std::size_t task) {
    prepare(task, task % live);
    return task;
  };
  const auto end = [&](std::size_t task) { deliver(task, task % live); };
  tbb::task_arena(threads).execute([&] {
    using tbb::filter_mode;
    tbb::parallel_pipeline(
        live, tbb::make_filter<void, std::size_t>(filter_mode::serial_in_order, start) &
                  tbb::make_filter<std::size_t, std::size_t>(filter_mode::parallel, middle) &
                  tbb::make_filter<std::size_t, void>(filter_mode::serial_in_order, end));
  });
}

}  // namespace creepwave::cli
