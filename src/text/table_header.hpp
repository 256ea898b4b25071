#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "text/quantity.hpp"

namespace creepwave::text {

struct ColumnSpec {
  /// What messages call it.
  std::string_view label;
  /// The headings that it answers to, as `symbol_key` gives them, without a unit.
  std::vector<std::string> names;
  Dimension dimension = Dimension::none;
};

struct TableSpec {
  std::vector<ColumnSpec> columns;
  /// The sets of numeric columns that make a table, the preferred first.
  std::vector<std::vector<std::size_t>> layouts;
  /// Says what a header needs, for messages.
  std::string_view advice;
};

struct FoundColumn {
  bool present = false;
  std::size_t index = 0;
  std::string_view heading;
  std::optional<Unit> unit;
};

struct TableHeader {
  char separator = ',';
  /// In the order of the TableSpec.
  std::vector<FoundColumn> columns;
  std::vector<std::string> unknown_headings = {};
  std::size_t layout = 0;
  std::size_t width = 0;
  std::size_t line = 0;
  /// Its own part of the text, its line end included.
  std::string_view text;
};

/// Finds the line that names the columns, below any titles, and with it the separator.
TableHeader find_header(std::string_view text, const TableSpec& spec);

}  // namespace creepwave::text
