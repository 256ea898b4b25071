#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace creepwave {

/// Working memory of any content. It is the memory that this thread last gave back, and so likely
/// in its cache. It is taken, not shared, so another job that the thread starts gets its own.
template <class T>
class Scratch {
 public:
  explicit Scratch(std::size_t count) : memory_(std::exchange(spare(), {})), count_(count) {
    memory_.resize(std::max(memory_.size(), count));
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() { spare() = std::move(memory_); }

  [[nodiscard]] std::span<T> span() { return {memory_.data(), count_}; }

 private:
  static std::vector<T>& spare() {
    thread_local std::vector<T> memory;
    return memory;
  }

  std::vector<T> memory_;
  std::size_t count_;
};

}  // namespace creepwave
