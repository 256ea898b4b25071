#include "output/terminal.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <limits>

#include "text/words.hpp"

namespace creepwave::cli {

std::size_t terminal_width(int descriptor) {
  if (isatty(descriptor) != 1) {
    return std::numeric_limits<std::size_t>::max();
  }
  constexpr std::size_t usual = 80;
  winsize size{};
  return ioctl(descriptor, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : usual;
}

std::string terminal_text(std::string_view words) {
  std::string result = text::printable(words);
  for (std::size_t at = result.find('\xC2'); at != std::string::npos;
       at = result.find('\xC2', at + 1)) {
    if (const auto code = static_cast<unsigned char>(result[at + 1]); code < 0xA0) {
      result.replace(at, 2, fmt::format("\\xc2\\x{:02x}", code));
    }
  }
  return result;
}

std::size_t shown_width(std::string_view words) {
  std::size_t width = 0;
  for (const char c : words) {
    const auto byte = static_cast<unsigned char>(c);
    // These start the characters of East Asia, and emoji.
    const bool is_wide = (byte >= 0xE3 && byte <= 0xED) || byte >= 0xF0;
    width += (byte & 0xC0U) == 0x80 ? 0 : (is_wide ? 2 : 1);
  }
  return width;
}

std::string folded(std::string_view words, std::size_t width) {
  std::string lines;
  std::size_t used = 0;
  for (std::size_t start = 0; start <= words.size();) {
    const std::size_t end = std::min(words.find(' ', start), words.size());
    const std::string_view word = words.substr(start, end - start);
    if (start > 0) {
      const bool fits = used + 1 + shown_width(word) <= width;
      lines += fits ? " " : "\n  ";
      used = fits ? used + 1 : 2;
    }
    lines += word;
    used += shown_width(word);
    start = end + 1;
  }
  return lines + '\n';
}

}  // namespace creepwave::cli
