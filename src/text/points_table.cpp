#include "text/points_table.hpp"

#include <fmt/core.h>

#include "text/table_reader.hpp"

namespace creepwave::text {

PointsTable read_points_table(std::string_view text, bool with_heights) {
  enum Column : std::size_t { x, y, rho, phi, z };
  // The program's own output has both pairs only where the points came as x and y.
  TableSpec spec{.columns = {{"x", {"x"}, Dimension::length},
                             {"y", {"y"}, Dimension::length},
                             {"rho", {"rho", "r", "radius"}, Dimension::length},
                             {"phi", {"phi", "angle", "azimuth"}, Dimension::angle}},
                 .layouts = {{x, y}, {rho, phi}},
                 .advice = "points need a header such as rho_m,phi_deg or x_mm,y_mm"};
  if (with_heights) {
    spec.columns.push_back({"z", {"z", "height"}, Dimension::length});
  }
  TableReader table(text, spec);
  PointsTable points{.cartesian = table.layout() == 0, .rows = {}, .heights = {}};
  while (table.next()) {
    const double first = table.number(points.cartesian ? x : rho).value;
    if (!points.cartesian && first < 0) {
      table.refuse(fmt::format("rho is {} m; a distance from the axis cannot be negative", first));
    }
    points.rows.push_back({first, table.number(points.cartesian ? y : phi)});
    if (with_heights && table.has(z)) {
      points.heights.push_back(table.number(z).value);
    }
  }
  return points;
}

}  // namespace creepwave::text
