#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "text/quantity.hpp"

namespace creepwave::text {

/// What may follow a file's name. Each is empty if it was not given.
struct TableSettings {
  std::string unit = {};
  std::string columns = {};
  /// Whether rho counts from a centre, and goes with a latitude.
  bool is_spherical = false;
};

/// Observers' places, as a file gives them.
struct PointsTable {
  struct Row {
    /// rho or x.
    double first;
    /// phi or y.
    Quantity second;
  };
  bool cartesian = false;
  std::vector<Row> rows;
  /// z for each row, if it was asked for and the table has it. Beside a spherical rho it is the
  /// latitude, in degrees.
  std::vector<double> heights;
  std::vector<std::string> warnings;
};

/// `text` is as `decode` gives it.
PointsTable read_points_table(std::string_view text, bool with_heights = false,
                              const TableSettings& settings = {});

}  // namespace creepwave::text
