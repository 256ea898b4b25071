#pragma once

#include <span>
#include <string_view>

#include "creepwave/warning.hpp"

namespace creepwave::cli {

enum ExitStatus : int {
  done = 0,
  failed = 1,
  bad_input = 2,
  tolerance_missed = 3,
  not_converged = 4
};

/// One line on standard error, after the program's name. A terminal gets it folded to its width.
void say(std::string_view message);

/// Each different warning is given once. They wait for `release_warnings`, so that bad input gets
/// one message and no more.
void warn(std::string_view message);
void release_warnings();

/// The first of each topic that concerns a result. Those of materials and antennas are given as
/// they are read.
void give_warnings(std::span<const ModelWarning> of_result);

}  // namespace creepwave::cli
