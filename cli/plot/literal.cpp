#include "plot/literal.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "text/words.hpp"

namespace creepwave::cli {
namespace {

std::string shortened(std::string_view words, std::size_t longest) {
  const std::string shown = text::printable(words);
  return shown.size() <= longest
             ? shown
             : shown.substr(0, text::valid_utf8_prefix(shown.substr(0, longest))) + "...";
}

/// Every byte is an octal escape. gnuplot expands backquotes and macros before it reads escapes,
/// and the terminal is not enhanced, so nothing in the text can be more than text.
std::string in_octal(std::string_view shown) {
  // Its SVG terminal would pass on "&#x" as the start of an entity; a word joiner prevents that.
  std::string result = "\"";
  for (const char c : text::replace_all(shown, "&#x", "&\u2060#x")) {
    result += fmt::format("\\{:03o}", static_cast<unsigned char>(c));
  }
  return result + '"';
}

std::string wrapped(std::string_view words, std::size_t width) {
  constexpr std::size_t longest = 300;
  std::string shown = shortened(words, longest);
  for (std::size_t start = 0; shown.size() - start > width;) {
    std::size_t gap = shown.rfind(", ", start + width - 1);
    gap = gap != std::string::npos && gap > start + width / 2 ? gap + 1
                                                              : shown.rfind(' ', start + width);
    if (gap == std::string::npos || gap < start) {
      gap = shown.find(' ', start);
    }
    if (gap == std::string::npos) {
      break;
    }
    shown[gap] = '\n';
    start = gap + 1;
  }
  return shown;
}

}  // namespace

std::string string_literal(std::string_view words, std::size_t longest) {
  return in_octal(shortened(words, longest));
}

std::string wrapped_literal(std::string_view words, std::size_t width) {
  return in_octal(wrapped(words, width));
}

std::size_t count_lines(std::string_view words, std::size_t width) {
  return words.empty() ? 0 : 1 + std::ranges::count(wrapped(words, width), '\n');
}

}  // namespace creepwave::cli
