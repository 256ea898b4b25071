#pragma once

#include <cstddef>
#include <functional>

namespace creepwave {

/// While this lives, each job that its thread starts, and each job that those start, first calls
/// `check`. To end the work, that throws.
class Checkpoint {
 public:
  explicit Checkpoint(const std::function<void()>* check);
  Checkpoint(const Checkpoint&) = delete;
  Checkpoint& operator=(const Checkpoint&) = delete;
  ~Checkpoint();

 private:
  const std::function<void()>* outer_;
};

/// Calls `job` for each number below `count`, on up to `threads` threads, or on all for 0.
/// It returns only if every job has run.
void for_each_job(std::size_t count, int threads, const std::function<void(std::size_t)>& job);

}  // namespace creepwave
