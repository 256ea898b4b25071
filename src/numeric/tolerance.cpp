#include "numeric/tolerance.hpp"

#include <fmt/format.h>

namespace creepwave {

void check_options(const Options& options, double loosest) {
  if (!(options.tolerance >= 1e-12 && options.tolerance <= loosest)) {
    throw InputError(fmt::format("the tolerance is {}; it must be from 1e-12 to 1e{:.0f}",
                                 options.tolerance, std::log10(loosest)));
  }
  if (options.threads < 0) {
    throw InputError(fmt::format("the number of threads is {}; it must be positive, or 0 for all",
                                 options.threads));
  }
}

}  // namespace creepwave
