#include "jobs.hpp"

namespace creepwave::python {

void Jobs::run(std::size_t count, const std::function<void(std::size_t, int)>& job) const {
  for_each_job(count, threads_, [&](std::size_t index) { job(index, threads_); });
}

void Jobs::check_signals() {
  // Taking the GIL from a busy Python thread costs 5 ms.
  constexpr std::chrono::milliseconds interval(100);
  if (!interrupted_ && std::this_thread::get_id() == caller_ &&
      Clock::now() - last_check_ > interval) {
    const nb::gil_scoped_acquire held;
    last_check_ = Clock::now();
    if (PyErr_CheckSignals() != 0) {
      raised_ = std::make_exception_ptr(nb::python_error());
      interrupted_ = true;
    }
  }
  if (interrupted_) {
    std::rethrow_exception(raised_);
  }
}

}  // namespace creepwave::python
