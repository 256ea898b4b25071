#pragma once

#include <string_view>

#include "text/points_table.hpp"
#include "text/solver_export.hpp"
#include "text/table_reader.hpp"

namespace creepwave::text {

/// Reads the places in a table row by row, so that a caller can take other cells as it goes.
class PointsReader {
 public:
  PointsReader(std::string_view text, bool with_heights, const TableSettings& settings);

  [[nodiscard]] std::string_view solver() const { return traits_.solver; }
  [[nodiscard]] TableReader& table() { return table_; }

  /// Moves to the next row and keeps its place; false after the last.
  bool next();

  /// All the places, once.
  PointsTable take();

 private:
  void check_heights() const;
  void check_latitudes() const;
  void check_not_spherical() const;

  ExportTraits traits_;
  TableReader table_;
  bool has_heights_;
  bool has_latitudes_ = false;
  PointsTable points_;
};

}  // namespace creepwave::text
