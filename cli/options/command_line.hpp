#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "options/arguments.hpp"

namespace creepwave::cli {

/// Sets `arguments` from the words after the command's name. Returns the help, if that is asked
/// for. `commands` are searched for an option that this one lacks.
std::optional<std::string> read_command_line(std::vector<std::string> words, Arguments& arguments,
                                             std::span<const Command* const> commands);

}  // namespace creepwave::cli
