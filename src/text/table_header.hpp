#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "text/heading.hpp"

namespace creepwave::text {

struct TableSpec {
  std::vector<ColumnSpec> columns;
  /// The sets of numeric columns that make a table, the preferred first.
  std::vector<std::vector<std::size_t>> layouts;
  /// Says what a header needs, for messages.
  std::string_view advice;
  /// A value for `columns=`, for messages.
  std::string_view example;
};

struct FoundColumn {
  bool present = false;
  std::size_t index = 0;
  std::optional<Unit> unit;
};

struct TableHeader {
  char separator = ',';
  /// In the order of the TableSpec.
  std::vector<FoundColumn> columns;
  /// In the order of the file.
  std::vector<std::string> headings = {};
  /// The indices of the headings that name none of the columns.
  std::vector<std::size_t> unknown = {};
  std::size_t layout = 0;
  std::size_t line = 0;
  /// Its own part of the text, its line end included. Where the headings were given from outside
  /// it is empty, and stands with `line` at the first row.
  std::string_view text = {};
  std::vector<std::string> warnings = {};
};

/// Finds the line that names the columns, below any titles, and with it the separator.
TableHeader find_header(std::string_view text, const TableSpec& spec);

/// For `headings` from outside the text: finds the first row, and with it the separator.
TableHeader place_header(std::string_view text, const TableSpec& spec,
                         const std::vector<std::string>& headings);

/// Whether `headings`, or a line of `text` if there are none, name the columns of a layout.
bool has_layout(std::string_view text, const TableSpec& spec,
                const std::vector<std::string>& headings);

/// The headings in the value of `columns=`, such as "f_GHz+eps_r+eps_imag". None if it is empty.
std::vector<std::string> split_headings(std::string_view columns);

/// What follows the first line.
std::string_view after_line(std::string_view text);

}  // namespace creepwave::text
