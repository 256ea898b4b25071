#include "inputs/input_table.hpp"

#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>

#include "text/text_file.hpp"
#include "text/words.hpp"

namespace creepwave::cli {
namespace {

bool can_be_read_again(const std::string& path) {
  struct stat status {};
  return path != "-" && !path.starts_with("/dev/std") && !path.starts_with("/dev/fd/") &&
         stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode);
}

FileValue split_table_value(std::string_view text, const std::vector<std::string>& keys) {
  FileValue value = split_file_value(text);
  if (value.file.find('\n') != std::string::npos && !value.file.ends_with('\n')) {
    return {std::string(text), {}, {}};  // those were the last row's own cells
  }
  for (const auto& [key, setting] : value.settings) {
    if (std::ranges::count(keys, key) == 0) {
      throw InputError(fmt::format("{} is not a setting of this file, which takes {}",
                                   text::quote(key), text::either(keys)));
    }
    if (setting.empty()) {
      throw InputError(fmt::format("{}= has no value; give it one, or leave it out", key));
    }
  }
  return value;
}

}  // namespace

std::string InputTable::setting(std::string_view key) const {
  const auto found = value.settings.find(key);
  return found == value.settings.end() ? "" : found->second;
}

InputTable read_input_table(Arguments& arguments, std::string_view option,
                            const std::vector<std::string>& keys) {
  const std::string origin = arguments.origin(option);
  InputTable table{"", origin, arguments.read(option, [&](std::string_view text) {
                     return split_table_value(text, keys);
                   })};
  const std::string& file = table.value.file;
  if (file.find('\n') != std::string::npos) {
    table.text = text::in_context(origin, [&] { return text::decode(file); });
    return table;
  }
  table.origin += ": " + (file == "-" ? "standard input" : text::quote(file));
  table.text = text::in_context(table.origin, [&] { return text::read_text_file(file); });
  if (arguments.has("save-config") && !can_be_read_again(file)) {
    const std::string_view end = table.text.ends_with('\n') ? "" : "\n";
    arguments.set(option, {fmt::format("{}{}{}", table.text, end, table.value.suffix)}, origin);
  }
  return table;
}

}  // namespace creepwave::cli
