#pragma once

#include <string_view>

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

}  // namespace creepwave::cli
