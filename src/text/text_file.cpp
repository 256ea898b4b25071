#include "text/text_file.hpp"

#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>
#include <utility>

#include "creepwave/types.hpp"
#include "text/encoding.hpp"
#include "text/words.hpp"

namespace creepwave::text {
namespace {

using namespace std::string_view_literals;

void refuse_binary(std::string_view bytes) {
  for (const std::string_view magic : {"PK\3\4"sv, "\xD0\xCF\x11\xE0"sv, "\x1F\x8B"sv}) {
    if (bytes.starts_with(magic)) {
      throw InputError("it is a workbook or an archive; save the table as CSV");
    }
  }
  const std::string_view start = bytes.substr(0, 4096);
  const auto is_control = [](char c) { return c > 0 && c < ' ' && !is_blank(c); };
  if (std::count_if(start.begin(), start.end(), is_control) > std::ssize(start) / 32 + 8 &&
      wide_encoding(start) == nullptr) {
    throw InputError("it is not text; save the table as CSV");
  }
}

[[noreturn]] void refuse_long_line(std::size_t line) {
  throw InputError(
      fmt::format("line {}: it is longer than the limit of {} KiB; is this a text file?", line,
                  longest_line >> 10));
}

/// Drops byte-order marks, which joined files have within them too, and the NULs and end marks
/// that instruments pad with.
void normalise_lines(std::string& text) {
  std::size_t kept = 0;
  std::size_t line = 1;
  std::size_t line_start = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '\xEF' && text.compare(at, 3, "\uFEFF") == 0) {
      at += 2;
    } else if (c == '\r' || c == '\n') {
      at += c == '\r' && text[at + 1] == '\n' ? 1 : 0;
      text[kept++] = '\n';
      line_start = kept;
      ++line;
    } else if (kept - line_start == longest_line) {
      refuse_long_line(line);
    } else {
      text[kept++] = c == '\0' || c == '\x1A' ? ' ' : c;
    }
  }
  text.resize(kept);
}

[[noreturn]] void refuse_large_file() {
  throw InputError(
      fmt::format("it is larger than the limit of {} GiB; split it", largest_file >> 30));
}

std::string read_bytes(std::FILE* file) {
  std::string bytes;
  if (struct stat status{}; fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode)) {
    if (static_cast<std::size_t>(status.st_size) > largest_file) {
      refuse_large_file();
    }
    bytes.reserve(status.st_size);
  }
  // A whole chunk with no line end is too long a line in any encoding, so a stream stops early.
  std::string chunk(4 * longest_line + 8, '\0');
  while (const std::size_t size = std::fread(chunk.data(), 1, chunk.size(), file)) {
    if (bytes.empty()) {
      refuse_binary({chunk.data(), size});
    }
    if (size == chunk.size() && chunk.find_first_of("\r\n") == std::string::npos) {
      refuse_long_line(std::count(bytes.begin(), bytes.end(), '\n') + 1);
    }
    if (bytes.size() + size > largest_file) {
      refuse_large_file();
    }
    bytes.append(chunk, 0, size);
  }
  if (std::ferror(file) != 0) {
    throw InputError(fmt::format("cannot read it: {}", std::strerror(errno)));
  }
  return bytes;
}

}  // namespace

std::string decode(std::string bytes) {
  refuse_binary(bytes);
  std::string text = to_utf8(std::move(bytes));
  normalise_lines(text);
  return text;
}

std::string read_text_file(const std::string& path) {
  if (path == "-") {
    return decode(read_bytes(stdin));
  }
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"), close);
  if (!file) {
    throw InputError(fmt::format("cannot open it: {}", std::strerror(errno)));
  }
  return decode(read_bytes(file.get()));
}

}  // namespace creepwave::text
