#pragma once

#include <cstddef>
#include <functional>

namespace creepwave {

/// Cancels work. While this lives, the calls that its thread makes to the library call `check`
/// before each piece of their work, on whichever thread does that piece. To end the work, `check`
/// throws, and the call passes that exception on. Plans stay usable. An inner one hides an outer.
class Checkpoint {
 public:
  explicit Checkpoint(std::function<void()> check);
  Checkpoint(const Checkpoint&) = delete;
  Checkpoint& operator=(const Checkpoint&) = delete;
  ~Checkpoint();

 private:
  std::function<void()> check_;
  const std::function<void()>* outer_;
};

/// Calls `job` for each number below `count`, on up to `threads` of the library's threads, or on
/// all for 0. It returns only if every job has run. Jobs may call the library, which then keeps to
/// those threads and to the caller's Checkpoint.
void for_each_job(std::size_t count, int threads, const std::function<void(std::size_t)>& job);

}  // namespace creepwave
