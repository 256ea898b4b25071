#pragma once

#include <string_view>
#include <vector>

#include "text/quantity.hpp"

namespace creepwave::text {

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
};

/// `text` is as `decode` gives it.
PointsTable read_points_table(std::string_view text);

}  // namespace creepwave::text
