#pragma once

#include <atomic>
#include <chrono>
#include <exception>
#include <functional>
#include <thread>

#include "arrays.hpp"
#include "creepwave/jobs.hpp"

namespace creepwave::python {

/// Work on the library's threads. While this lives the GIL is released, and Ctrl-C ends the work
/// before the next job, of its own or of the library's.
class Jobs {
 public:
  explicit Jobs(int threads) : threads_(threads) {}

  /// Calls `job(index, threads)` for each index below `count`. `threads` is what the job passes on
  /// to the library.
  void run(std::size_t count, const std::function<void(std::size_t, int)>& job) const;

  /// Calls `visit(place, threads)` for each element, in jobs of `grain` elements.
  template <class Visit>
  void for_each(const Walk& walk, std::size_t grain, const Visit& visit) {
    const std::size_t size = walk.size();
    run((size + grain - 1) / grain, [&](std::size_t job, int threads) {
      walk.visit(job * grain, std::min(grain, size - job * grain),
                 [&](const Walk::Place& place) { visit(place, threads); });
    });
  }

 private:
  using Clock = std::chrono::steady_clock;

  /// On the calling thread it runs Python's signal handlers. Once one has raised an exception, it
  /// throws that on every thread.
  void check_signals();

  std::exception_ptr raised_;
  nb::gil_scoped_release released_;
  int threads_;
  std::thread::id caller_ = std::this_thread::get_id();
  Clock::time_point last_check_ = Clock::now();
  std::atomic<bool> interrupted_ = false;
  Checkpoint checkpoint_{[this] { check_signals(); }};
};

}  // namespace creepwave::python
