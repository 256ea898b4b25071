#pragma once

#include <optional>
#include <string>
#include <vector>

#include "options/arguments.hpp"

namespace creepwave::cli {

/// Sets `arguments` from the words after the command's name. Returns the help, if that is asked
/// for.
std::optional<std::string> read_command_line(std::vector<std::string> words, Arguments& arguments);

}  // namespace creepwave::cli
