#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "text/quantity.hpp"

namespace creepwave::text {

/// What the lines above a table of points say about it.
struct ExportTraits {
  /// "COMSOL", "HFSS", "CST", or empty.
  std::string_view solver;
  std::optional<Unit> length_unit;
  /// HFSS describes its columns in a sentence. These are headings that say the same.
  std::vector<std::string> headings;
};

/// `has_headings`: the user has named the columns.
ExportTraits recognise_export(std::string_view text, bool has_headings);

}  // namespace creepwave::text
