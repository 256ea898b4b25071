#include "options/toml_entries.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "creepwave/types.hpp"
#include "text/toml.hpp"
#include "text/words.hpp"

namespace creepwave::cli {
namespace {

std::string scalar_text(const toml::node& node, std::string_view key) {
  if (const auto* string = node.as_string()) {
    return string->get();
  }
  if (const auto* integer = node.as_integer()) {
    return std::to_string(integer->get());
  }
  if (const auto* real = node.as_floating_point()) {
    return fmt::format("{}", real->get());
  }
  if (const auto* boolean = node.as_boolean()) {
    return boolean->get() ? "true" : "false";
  }
  throw InputError(fmt::format(
      "line {}: {} is not a string, a number, true, false or a list of those; a scenario has no "
      "sections, only lines such as radius = \"16cm\"",
      node.source().begin.line, text::quote(key)));
}

}  // namespace

std::vector<TomlEntry> parse_toml(std::string_view text) {
  toml::table table;
  try {
    table = toml::parse(text);
  } catch (const toml::parse_error& error) {
    throw InputError(
        fmt::format("line {}: it is not valid TOML ({}); write lines such as radius = \"16cm\"",
                    error.source().begin.line, error.description()));
  }
  std::vector<TomlEntry> entries;
  for (const auto& [key, node] : table) {
    TomlEntry entry{std::string(key.str()), {}, key.source().begin.line};
    if (const toml::array* array = node.as_array()) {
      for (const toml::node& element : *array) {
        entry.values.push_back(scalar_text(element, entry.key));
      }
    } else {
      entry.values.push_back(scalar_text(node, entry.key));
    }
    entries.push_back(std::move(entry));
  }
  std::sort(entries.begin(), entries.end(),
            [](const TomlEntry& a, const TomlEntry& b) { return a.line < b.line; });
  return entries;
}

std::string toml_string(std::string_view value) {
  using toml::format_flags;
  if (text::valid_utf8_prefix(value) != value.size()) {
    throw InputError(
        fmt::format("{} is not UTF-8, which a scenario must be; rename it", text::quote(value)));
  }
  std::ostringstream out;
  out << toml::toml_formatter(
      toml::value<std::string>(std::string(value)),
      format_flags::allow_multi_line_strings | format_flags::allow_unicode_strings);
  return out.str();
}

}  // namespace creepwave::cli
