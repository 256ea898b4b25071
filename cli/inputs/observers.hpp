#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "creepwave/any_body.hpp"
#include "creepwave/field.hpp"
#include "options/arguments.hpp"
#include "output/report.hpp"
#include "text/points_table.hpp"
#include "text/sequence.hpp"

namespace creepwave::cli {

struct Observer {
  Point point;
  /// As it was given, and so not reduced.
  double degrees = 0;
  /// Only where the points came that way.
  double x = 0;
  double y = 0;
};

OptionGroup observer_options();

/// Where the field is wanted: a polar or Cartesian grid, whose points are made when asked for,
/// or the rows of a table.
class Observers {
 public:
  /// A table from a pipe is kept in `arguments`, so that a saved scenario can hold it.
  Observers(Arguments& arguments, const AnyBody& body, bool with_heights = false);
  explicit Observers(Arguments& arguments, bool with_heights = false);

  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] Observer operator[](std::size_t index) const;
  [[nodiscard]] bool cartesian() const { return cartesian_; }

  /// rho and phi, or x and y, the slower first. Empty for a table.
  [[nodiscard]] const std::vector<text::Sequence>& grid() const { return grid_; }

  /// As text::PointsTable::heights.
  [[nodiscard]] const std::vector<double>& heights() const { return table_.heights; }

  /// The least and the greatest distance from the axis.
  [[nodiscard]] Interval radii() const;

  /// Throws if a point is past a limit at one of the `frequencies`.
  void validate(const Cylinder& body, const Source& source,
                const text::Sequence& frequencies) const;

  /// The columns that `add_cells` fills.
  [[nodiscard]] std::vector<Column> columns() const;
  void add_cells(const Observer& observer, Row& row) const;

 private:
  Observers(Arguments& arguments, const AnyBody* body, bool with_heights);

  bool cartesian_ = false;
  std::vector<text::Sequence> grid_;
  text::PointsTable table_;
  std::string origin_;
};

/// The option `name` as angles.
text::Sequence read_angles(const Arguments& arguments, std::string_view name);
text::Sequence read_lengths(const Arguments& arguments, std::string_view name);

/// Lengths from the axis, which may count from the surface.
text::Sequence read_radii(const Arguments& arguments, std::string_view name, const AnyBody& body);

}  // namespace creepwave::cli
