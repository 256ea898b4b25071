#include "text/record.hpp"

#include <algorithm>

#include "text/text_file.hpp"
#include "text/words.hpp"

namespace creepwave::text {
namespace {

/// The bytes of a blank at `at`, or 0. Where blanks separate, a no-break one counts too, unless it
/// stands between thousands.
std::size_t blank_length(std::string_view text, std::size_t at, char separator) {
  if (at >= text.size() || text[at] != '\xC2') {
    return at < text.size() && (text[at] == ' ' || (text[at] == '\t' && separator != '\t')) ? 1 : 0;
  }
  if (!is_spacing(separator) || !text.substr(at).starts_with("\u00A0")) {
    return 0;
  }
  const std::string_view next = text.substr(at + 2, 4);
  const bool groups = at > 0 && is_digit(text[at - 1]) &&
                      std::min(next.find_first_not_of("0123456789"), next.size()) == 3;
  return groups ? 0 : 2;
}

bool ends_cell(std::string_view text, std::size_t at, char separator) {
  const char c = text[at];
  if (c == '\n' || !is_spacing(separator)) {
    return c == '\n' || c == separator;
  }
  const std::size_t blank = blank_length(text, at, separator);
  return blank > 0 &&
         (separator == blanks || c == '\t' || blank_length(text, at + blank, separator) > 0);
}

std::size_t skip_padding(std::string_view text, std::size_t at, char separator) {
  while (const std::size_t blank = blank_length(text, at, separator)) {
    at += blank;
  }
  return at;
}

/// The quote that closes the one at `open`, or npos if none does so at the end of a cell.
std::size_t closing_quote(std::string_view text, std::size_t open, char separator) {
  const std::string_view reach = text.substr(0, open + longest_line);
  std::size_t at = reach.find('"', open + 1);
  while (at != std::string_view::npos && reach.substr(at).starts_with("\"\"")) {
    at = reach.find('"', at + 2);
  }
  if (at == std::string_view::npos) {
    return at;
  }
  const std::size_t next = is_spacing(separator) ? at + 1 : skip_padding(text, at + 1, separator);
  return next == text.size() || ends_cell(text, next, separator) ? at : std::string_view::npos;
}

}  // namespace

void Record::read(std::string_view text, char separator) {
  cells.clear();
  lines = 1;
  separators_across_lines = 0;
  open_quote = false;
  std::size_t at = 0;
  bool more = true;
  while (more) {
    const std::size_t start = skip_padding(text, at, separator);
    const bool quoted = start < text.size() && text[start] == '"' && !open_quote;
    const std::size_t close = quoted ? closing_quote(text, start, separator) : text.npos;
    at = close == text.npos ? start : close;
    while (at < text.size() && !ends_cell(text, at, separator)) {
      ++at;
    }
    if (close == text.npos) {
      open_quote = open_quote || quoted;
      cells.push_back(trim(text.substr(start, at - start)));
    } else {
      const std::string_view content = text.substr(start + 1, close - start - 1);
      if (const auto breaks = std::count(content.begin(), content.end(), '\n')) {
        lines += breaks;
        separators_across_lines += std::count(content.begin(), content.end(), separator);
      }
      cells.push_back(trim(content));
    }
    more = at < text.size() && text[at] != '\n';
    at += at < text.size() ? std::max<std::size_t>(blank_length(text, at, separator), 1) : 0;
  }
  length = at;
  written_cells = cells.size();
  while (!cells.empty() && cells.back().empty()) {
    cells.pop_back();
    written_cells -= is_spacing(separator) ? 1 : 0;
  }
}

}  // namespace creepwave::text
