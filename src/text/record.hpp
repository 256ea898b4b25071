#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace creepwave::text {

/// As a separator, any run of blanks and tabs.
inline constexpr char blanks = ' ';
/// As a separator, a tab or a run of two blanks or more, so that a cell may hold several words.
inline constexpr char gaps = '\0';

constexpr bool is_spacing(char separator) { return separator == blanks || separator == gaps; }

/// The cells of one row of a table. It is one line, unless a quoted cell holds line breaks.
struct Record {
  /// Trimmed, and without their outer quotes. Empty ones at the end are left out.
  std::vector<std::string_view> cells;
  /// With the empty ones that separators mark at the end.
  std::size_t written_cells = 0;
  /// The text that the row takes up, its line end included.
  std::size_t length = 0;
  std::size_t lines = 0;
  /// Those inside the cells that hold line breaks.
  std::size_t separators_across_lines = 0;
  /// A quote opens a cell, and is not closed where a cell could end.
  bool open_quote = false;

  /// Replaces the contents with the first row of `text`.
  void read(std::string_view text, char separator);

  [[nodiscard]] std::string_view cell(std::size_t index) const {
    return index < cells.size() ? cells[index] : std::string_view();
  }
};

}  // namespace creepwave::text
