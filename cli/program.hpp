#pragma once

#include <string>
#include <vector>

namespace creepwave::cli {

/// Runs the command that `words` give, says what went wrong, and returns the exit status.
int run_program(const std::vector<std::string>& words);

}  // namespace creepwave::cli
