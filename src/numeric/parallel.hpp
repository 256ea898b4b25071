#pragma once

// While a thread waits in a nested for_each_job, it may take up another job of an outer one. So no
// job may hold a thread_local, or a lock, across such a call; numeric/scratch.hpp is safe.

#include <memory>

#include "creepwave/jobs.hpp"

namespace creepwave {

/// Calls the caller's Checkpoint, within a job that is long.
void check_for_cancelling();

/// Runs a long action once. Threads that come for it meanwhile help with its jobs, and take up no
/// others. If it throws, the next to come tries again.
class Once {
 public:
  Once();
  Once(const Once&) = delete;
  Once& operator=(const Once&) = delete;
  ~Once();

  void run(const std::function<void()>& action);

 private:
  struct Flag;
  std::unique_ptr<Flag> flag_;
};

}  // namespace creepwave
