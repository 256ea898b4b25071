#include "text/points_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "text/table_reader.hpp"
#include "text/words.hpp"

namespace creepwave::text {
namespace {

/// As "z_in", "Z position (cm)", "posZ" and "zcoord" do, and "Ez_re" and "zone" do not.
bool names_a_height(std::string_view heading) {
  constexpr std::array<std::string_view, 6> names{"z",         "height", "zpos",
                                                  "zposition", "zcoord", "zaxis"};
  std::string word;
  for (const char c : std::string(heading) + ' ') {
    if (!is_letter(c) || (c < 'a' && !word.empty() && word.back() >= 'a')) {
      if (std::ranges::find(names, lower(word)) != names.end()) {
        return true;
      }
      word.clear();
    }
    word.append(is_letter(c) ? 1 : 0, c);
  }
  return false;
}

}  // namespace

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
  // The column is optional, so one that is not understood would silently put every point at 0.
  for (const std::string& heading : table.unknown_headings()) {
    if (with_heights && !table.has(z) && names_a_height(heading)) {
      table.refuse(fmt::format(
          "the column {} looks like z, but cannot be read as that; name it z_m, z_cm or z_mm, or "
          "rename it if it is something else",
          quote(heading)));
    }
  }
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
