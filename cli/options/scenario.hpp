#pragma once

#include <span>
#include <string>
#include <vector>

#include "options/arguments.hpp"
#include "options/toml_entries.hpp"

namespace creepwave::cli {

/// A run's options, in a TOML file. Paths in it are relative to its folder.
class Scenario {
 public:
  explicit Scenario(const std::string& path);

  /// The command that it names, or nothing.
  [[nodiscard]] const std::string& command() const { return command_; }

  /// Fills in what the command line left out. Returns the keys that it passed over because only
  /// others among `commands` take them.
  std::vector<std::string> apply(Arguments& arguments,
                                 std::span<const Command* const> commands) const;

 private:
  [[nodiscard]] std::vector<std::string> values_of(const TomlEntry& entry,
                                                   const OptionSpec& spec) const;

  std::string path_;
  std::string command_;
  std::vector<TomlEntry> entries_;
};

/// The scenario that repeats this run, as the text of a file in `folder`, or of one that could be
/// anywhere if that is empty.
std::string scenario_text(const Arguments& arguments, const std::string& folder);

}  // namespace creepwave::cli
