#pragma once

// While a thread waits in a nested for_each_job, it may take up another job of an outer one. So no
// job may hold a thread_local, or a lock, across such a call; numeric/scratch.hpp is safe.

#include "creepwave/jobs.hpp"

namespace creepwave {

/// Calls the caller's Checkpoint, within a job that is long.
void check_for_cancelling();

}  // namespace creepwave
