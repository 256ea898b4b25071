#include "numeric/parallel.hpp"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <unistd.h>

#include <utility>

namespace creepwave {
namespace {

/// A forked child inherits oneTBB's locks, perhaps held, but none of its threads.
bool owns_thread_pool() {
  static const pid_t owner = getpid();
  return getpid() == owner;
}

thread_local const std::function<void()>* current_check = nullptr;

}  // namespace

Checkpoint::Checkpoint(const std::function<void()>* check)
    : outer_(std::exchange(current_check, check)) {}

Checkpoint::~Checkpoint() { current_check = outer_; }

void for_each_job(std::size_t count, int threads, const std::function<void(std::size_t)>& job) {
  const auto checked_job = [&job, check = current_check](std::size_t index) {
    const Checkpoint inherited(check);
    if (check != nullptr) {
      (*check)();
    }
    job(index);
  };
  if (count < 2 || threads == 1 || !owns_thread_pool()) {
    for (std::size_t i = 0; i < count; ++i) {
      checked_job(i);
    }
    return;
  }
  const auto run = [&] {
    // Otherwise an exception elsewhere in an outer loop would end this one early, and silently.
    tbb::task_group_context context(tbb::task_group_context::isolated);
    tbb::parallel_for(std::size_t{0}, count, checked_job, context);
  };
  if (threads == 0 || threads >= tbb::info::default_concurrency()) {
    run();
  } else {
    tbb::task_arena(threads).execute(run);
  }
}

}  // namespace creepwave
