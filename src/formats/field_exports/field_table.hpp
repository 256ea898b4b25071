#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "creepwave/dipole.hpp"
#include "formats/field_exports/field_heading.hpp"
#include "text/points_table.hpp"

namespace creepwave::text {

struct FieldColumn {
  std::string heading;
  FieldHeading meaning;
  /// One for each row, as it is written.
  std::vector<Complex> values = {};
};

/// All that a file of field values holds.
struct FieldTable {
  std::string_view solver;
  std::vector<Point3> points;
  std::vector<FieldColumn> columns;
  /// For each row, where a column gives them.
  std::vector<StatedFrequency> frequencies;
  std::vector<Polarisation> polarisations;
  std::vector<std::string> warnings;
};

/// `text` is as `decode` gives it.
FieldTable read_field_table(std::string_view text, const TableSettings& settings);

}  // namespace creepwave::text
