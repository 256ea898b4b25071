#include "text/record.hpp"

#include <algorithm>

#include "text/text_file.hpp"
#include "text/words.hpp"

namespace creepwave::text {
namespace {

bool ends_cell(char c, char separator) {
  return c == '\n' || c == separator || (separator == blanks && c == '\t');
}

std::size_t skip_padding(std::string_view text, std::size_t at, char separator) {
  while (at < text.size() && (text[at] == ' ' || (text[at] == '\t' && separator != '\t'))) {
    ++at;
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
  const std::size_t next = separator == blanks ? at + 1 : skip_padding(text, at + 1, separator);
  return next == text.size() || ends_cell(text[next], separator) ? at : std::string_view::npos;
}

}  // namespace

void Record::read(std::string_view text, char separator) {
  cells.clear();
  lines = 1;
  separators_across_lines = 0;
  open_quote = false;
  std::size_t at = 0;
  do {
    const std::size_t start = skip_padding(text, at, separator);
    const bool quoted = start < text.size() && text[start] == '"' && !open_quote;
    const std::size_t close = quoted ? closing_quote(text, start, separator) : text.npos;
    at = close == text.npos ? start : close;
    while (at < text.size() && !ends_cell(text[at], separator)) {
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
  } while (at < text.size() && text[at++] != '\n');
  length = at;
  written_cells = cells.size();
  while (!cells.empty() && cells.back().empty()) {
    cells.pop_back();
    written_cells -= separator == blanks ? 1 : 0;
  }
}

}  // namespace creepwave::text
