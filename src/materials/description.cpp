#include "materials/description.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "creepwave/types.hpp"
#include "text/words.hpp"

namespace creepwave {
namespace {

/// A path may hold commas and equals signs, so the longest start that names a file is the subject.
/// Otherwise it is all that comes before the first setting.
std::size_t subject_length(std::string_view text) {
  constexpr std::size_t longest_path = 4096;
  const std::size_t equals = text.find('=');
  if (equals == std::string_view::npos) {
    return text.size();
  }
  for (std::size_t end = text.size(); end > equals && end <= longest_path;
       end = text.rfind(',', end - 1)) {
    std::error_code ignored;
    if (std::filesystem::is_regular_file(text.substr(0, end), ignored)) {
      return end;
    }
  }
  const std::size_t comma = text.rfind(',', equals);
  return comma == std::string_view::npos ? 0 : comma;
}

}  // namespace

MaterialDescription split_description(std::string_view text) {
  text = text::trim(text);
  const std::size_t length = subject_length(text);
  MaterialDescription result{.subject = std::string(text::trim(text.substr(0, length))),
                             .settings = {}};
  for (const std::string_view part : text::split(text.substr(length), ',')) {
    if (part.empty()) {
      continue;
    }
    const std::size_t equals = part.find('=');
    if (equals == std::string_view::npos) {
      throw InputError(text::is_digit(part.front())
                           ? fmt::format("{} has a decimal comma; write a point, as in eps=4.4",
                                         text::quote(text))
                           : fmt::format("{} is not a setting; write key=value, as in sigma=2",
                                         text::quote(part)));
    }
    const std::string key = text::lower(text::trim(part.substr(0, equals)));
    if (!result.settings.emplace(key, text::trim(part.substr(equals + 1))).second) {
      throw InputError(fmt::format("{} is given twice; keep one", text::quote(key)));
    }
  }
  return result;
}

}  // namespace creepwave
