// iconv converts. The two rules for files that do not name their encoding are here only because
// such files must keep reading the same, and no more are to be added. A detector cannot stand in:
// ICU's and uchardet's miss unmarked UTF-16 under a Cyrillic title, read no mixed file, and take a
// short Western one for Central European, in which the byte of the micro sign is a letter.

#include "text/encoding.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <type_traits>
#include <utility>

#include "creepwave/types.hpp"
#include "text/words.hpp"

namespace creepwave::text {
namespace {

using Converter = std::unique_ptr<std::remove_pointer_t<iconv_t>, int (*)(iconv_t)>;

Converter converter_from(const char* encoding) {
  iconv_t handle = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(handle) == -1) {
    throw InputError(fmt::format("this system cannot decode {}; save it as UTF-8", encoding));
  }
  return {handle, iconv_close};
}

/// False if it stopped at a byte that is not valid.
bool append_converted(const Converter& from, char* bytes, std::size_t size, std::string& text) {
  std::size_t room = 3 * ((size + 1) / 2);  // a unit of UTF-16, or a lone byte, takes at most three
  text.resize(text.size() + room);
  char* end = text.data() + text.size() - room;
  iconv(from.get(), &bytes, &size, &end, &room);
  text.resize(text.size() - room);
  return size == 0;
}

}  // namespace

const char* wide_encoding(std::string_view bytes) {
  using namespace std::string_view_literals;
  for (const auto& [mark, encoding] : {std::pair("\xFF\xFE\0\0"sv, "UTF-32LE"),
                                       {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                       {"\xFF\xFE"sv, "UTF-16LE"},
                                       {"\xFE\xFF"sv, "UTF-16BE"}}) {
    if (bytes.starts_with(mark)) {
      return encoding;
    }
  }
  // With no mark, UTF-16 shows as a zero in every other byte of digits and separators.
  const std::size_t sample = std::min<std::size_t>(bytes.size(), 4096);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < sample; ++i) {
    zeros[i % 2] += bytes[i] == '\0';
  }
  if (std::max(zeros[0], zeros[1]) > sample / 4 && std::min(zeros[0], zeros[1]) <= sample / 16) {
    return zeros[0] < zeros[1] ? "UTF-16LE" : "UTF-16BE";
  }
  return nullptr;
}

std::string to_utf8(std::string bytes) {
  std::string text;
  if (const char* encoding = wide_encoding(bytes)) {
    if (!append_converted(converter_from(encoding), bytes.data(), bytes.size(), text)) {
      throw InputError(fmt::format("line {}: the {} text is damaged or cut short; save it again",
                                   std::count(text.begin(), text.end(), '\n') + 1, encoding));
    }
    return text;
  }
  if (valid_utf8_prefix(bytes) == bytes.size()) {
    return bytes;
  }
  // Each byte that is not UTF-8 is of the code page.
  const Converter code_page = converter_from("CP1252");
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    const std::size_t valid = valid_utf8_prefix(std::string_view(bytes).substr(at));
    text.append(bytes, at, valid);
    at += valid;
    if (at < bytes.size() && !append_converted(code_page, &bytes[at], 1, text)) {
      text += "\uFFFD";
    }
  }
  return text;
}

}  // namespace creepwave::text
