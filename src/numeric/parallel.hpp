#pragma once

#include <cstddef>
#include <functional>

namespace creepwave {

/// Calls `job` for each number below `count`, on up to `threads` threads, or on all for 0.
void for_each_job(std::size_t count, int threads, const std::function<void(std::size_t)>& job);

}  // namespace creepwave
