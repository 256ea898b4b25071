#pragma once

#include <cstddef>
#include <string>

namespace creepwave::text {

inline constexpr std::size_t largest_file = std::size_t{1} << 30;
inline constexpr std::size_t longest_line = std::size_t{1} << 16;

/// A file's text, as `decode` gives it. "-" is standard input. Messages do not name the file.
std::string read_text_file(const std::string& path);

/// UTF-8 with LF line ends, from what `to_utf8` takes. A reader adds no guess of its own to this.
std::string decode(std::string bytes);

}  // namespace creepwave::text
