#include "numeric/tolerance.hpp"

#include <fmt/format.h>

namespace creepwave {

void check_options(const Options& options) {
  if (!(options.tolerance >= 1e-12 && options.tolerance <= 1e-2)) {
    throw InputError(
        fmt::format("the tolerance is {}; it must be from 1e-12 to 1e-2", options.tolerance));
  }
  if (options.threads < 0) {
    throw InputError(fmt::format("the number of threads is {}; it must be positive, or 0 for all",
                                 options.threads));
  }
}

}  // namespace creepwave
