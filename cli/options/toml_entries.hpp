#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace creepwave::cli {

/// A top-level key, with its value or the elements of its array as text.
struct TomlEntry {
  std::string key;
  std::vector<std::string> values;
  std::size_t line = 0;
};

/// In the order of their lines. Tables, dates and nested arrays are refused.
std::vector<TomlEntry> parse_toml(std::string_view text);

/// `value` as a TOML string.
std::string toml_string(std::string_view value);

}  // namespace creepwave::cli
