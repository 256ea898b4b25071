#pragma once

#include <map>
#include <string>
#include <string_view>

#include "options/command.hpp"

namespace creepwave::cli {

/// FILE[,key=value...]. In a scenario, FILE may be the lines of the table itself.
struct FileValue {
  std::string file;
  /// By their keys, in lower case.
  std::map<std::string, std::string, std::less<>> settings;
  /// The text of all the settings, from the first comma.
  std::string suffix;
};

/// A path may hold commas and equals signs, so a file that exists keeps its whole name.
FileValue split_file_value(std::string_view value, std::string_view folder = "");

/// The file that an option's value names at its start, or nothing. `folder` is where a relative
/// one is looked for, and is empty or ends in a slash.
std::string named_file(const OptionSpec& spec, std::string_view value,
                       std::string_view folder = "");

/// In ANTENNA@PLACE, where the @ is. A file's path may hold others.
std::size_t find_place(std::string_view value);

}  // namespace creepwave::cli
