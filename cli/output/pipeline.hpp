#pragma once

#include <cstddef>
#include <functional>

namespace creepwave::cli {

/// Runs `prepare` on tasks 0 to `count` - 1 in parallel, and `deliver` on each in order.
/// Both are also given a slot below `slots()`, which no other task is using, for their buffers.
class Pipeline {
 public:
  using Stage = std::function<void(std::size_t task, std::size_t slot)>;

  /// 0 threads uses every core.
  explicit Pipeline(int threads) : threads_(threads) {}

  static constexpr std::size_t slots() { return 32; }
  void run(std::size_t count, const Stage& prepare, const Stage& deliver) const;

 private:
  int threads_;
};

}  // namespace creepwave::cli
