#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "options/arguments.hpp"

namespace creepwave::cli {

/// The table that an option names as FILE[,key=value...], or that a scenario holds itself.
struct InputTable {
  /// Decoded.
  std::string text;
  /// The option and the file, for messages.
  std::string origin;
  FileValue value;

  /// Empty if it is not given.
  [[nodiscard]] std::string setting(std::string_view key) const;
};

/// Refuses settings other than `keys`. A table from a pipe is kept in `arguments`, so that a saved
/// scenario can hold it.
InputTable read_input_table(Arguments& arguments, std::string_view option,
                            const std::vector<std::string>& keys);

}  // namespace creepwave::cli
