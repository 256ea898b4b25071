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
  std::string label;
  /// The headings that it answers to, as `symbol_key` gives them, without a unit.
  std::vector<std::string> names;
  Dimension dimension = Dimension::none;
};

struct HeadingMatch {
  std::size_t column = 0;
  std::optional<Unit> unit;
  /// It starts as a network analyser's do: "Tr 2  Data(e'')".
  bool is_trace = false;
};

/// A heading is a name, perhaps a second one of the same column, and perhaps a unit.
std::optional<HeadingMatch> match_heading(std::string_view heading,
                                          const std::vector<ColumnSpec>& columns);

/// The unit in "mm" or "in mm".
std::optional<Unit> find_stated_unit(std::string_view text, Dimension dimension);

/// Whether a heading that is not known seems to be of frequencies, as "Sweep freq" and "ν (GHz)"
/// do.
bool names_a_frequency(std::string_view heading);

/// The headings that `words`, which are views into one line, make up: "Loss Tangent", "Depth (mm)"
/// and "Ez (V/m) @ freq=3" are each one. Where both "eps" and "eps imag" are headings, `longest`
/// chooses.
std::vector<std::string_view> join_words(const std::vector<std::string_view>& words,
                                         const std::vector<ColumnSpec>& columns, bool longest);

}  // namespace creepwave::text
