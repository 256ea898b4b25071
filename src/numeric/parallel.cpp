#include "numeric/parallel.hpp"

#include <oneapi/tbb/collaborative_call_once.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <unistd.h>

#include <atomic>
#include <mutex>
#include <utility>

namespace creepwave {
namespace {

/// A forked child inherits oneTBB's locks, perhaps held, but none of its threads.
bool owns_thread_pool() {
  static const pid_t owner = getpid();
  return getpid() == owner;
}

thread_local const std::function<void()>* current_check = nullptr;

/// Lends a caller's check to the thread that runs its job.
class InheritedCheck {
 public:
  explicit InheritedCheck(const std::function<void()>* check)
      : own_(std::exchange(current_check, check)) {}
  InheritedCheck(const InheritedCheck&) = delete;
  InheritedCheck& operator=(const InheritedCheck&) = delete;
  ~InheritedCheck() { current_check = own_; }

 private:
  const std::function<void()>* own_;
};

}  // namespace

Checkpoint::Checkpoint(std::function<void()> check)
    : check_(std::move(check)), outer_(std::exchange(current_check, check_ ? &check_ : nullptr)) {}

Checkpoint::~Checkpoint() { current_check = outer_; }

void check_for_cancelling() {
  if (current_check != nullptr) {
    (*current_check)();
  }
}

struct Once::Flag {
  tbb::collaborative_once_flag shared;
  std::atomic<bool> is_done = false;
  /// For a forked child, in which the first may be held for ever.
  std::mutex alone;
};

Once::Once() : flag_(std::make_unique<Flag>()) {}
Once::~Once() = default;

void Once::run(const std::function<void()>& action) {
  const auto unless_done = [&] {
    if (!flag_->is_done) {
      action();
      flag_->is_done = true;
    }
  };
  if (flag_->is_done) {
    return;
  }
  if (owns_thread_pool()) {
    return tbb::collaborative_call_once(flag_->shared, unless_done);
  }
  const std::scoped_lock lock(flag_->alone);
  unless_done();
}

void for_each_job(std::size_t count, int threads, const std::function<void(std::size_t)>& job) {
  const auto checked_job = [&job, check = current_check](std::size_t index) {
    const InheritedCheck inherited(check);
    check_for_cancelling();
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
  // A nested loop stays in the arena of the outer one, so that together they keep to its threads.
  if (threads <= 0 || threads >= tbb::this_task_arena::max_concurrency()) {
    run();
  } else {
    tbb::task_arena(threads).execute(run);
  }
}

}  // namespace creepwave
