#pragma once

#include <filesystem>
#include <string_view>

#include "text/words.hpp"

namespace creepwave {

/// In FILE,NAME=VALUE: where the settings start, or the end. A path may hold commas, so it is the
/// longest that is a file.
inline std::size_t path_length(std::string_view text, const std::string& extension) {
  const std::string lower = text::lower(text);
  if (lower.ends_with(extension)) {
    return text.size();
  }
  for (std::size_t end = text.size(); end != std::string_view::npos && end > 0;
       end = text.rfind(',', end - 1)) {
    std::error_code error;
    const std::filesystem::file_status status = std::filesystem::status(text.substr(0, end), error);
    if (std::filesystem::exists(status) && !std::filesystem::is_directory(status)) {
      return end;
    }
  }
  const std::size_t found = lower.rfind(extension + ',');
  return found == std::string::npos ? text.size() : found + extension.size();
}

}  // namespace creepwave
