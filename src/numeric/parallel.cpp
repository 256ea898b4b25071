#include "numeric/parallel.hpp"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <unistd.h>

namespace creepwave {
namespace {

/// A forked child inherits oneTBB's locks, perhaps held, but none of its threads.
bool owns_thread_pool() {
  static const pid_t owner = getpid();
  return getpid() == owner;
}

}  // namespace

void for_each_job(std::size_t count, int threads, const std::function<void(std::size_t)>& job) {
  if (count < 2 || threads == 1 || !owns_thread_pool()) {
    for (std::size_t i = 0; i < count; ++i) {
      job(i);
    }
    return;
  }
  const auto run = [&] { tbb::parallel_for(std::size_t{0}, count, job); };
  if (threads == 0 || threads >= tbb::info::default_concurrency()) {
    run();
  } else {
    tbb::task_arena(threads).execute(run);
  }
}

}  // namespace creepwave
