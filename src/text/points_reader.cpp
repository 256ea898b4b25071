#include "text/points_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "formats/field_exports/field_heading.hpp"
#include "text/words.hpp"

namespace creepwave::text {
namespace {

enum Coordinate : std::size_t { x_column, y_column, rho_column, phi_column, z_column, lat_column };

/// As "Z [ft]", "z_rx_cm" and "Rx height (m)" do, and "Ez_re" and "zone" do not.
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

bool names_a_polar_angle(std::string_view heading) {
  constexpr std::array<std::string_view, 7> names{"lat",   "theta",  "θ",       "elevation",
                                                  "polar", "zenith", "latitude"};
  const std::string key = name_key(heading);
  return std::ranges::find(names, split(key, '_').front()) != names.end();
}

/// `names`, and the first of them with each word for a position before or after it.
std::vector<std::string> coordinate_names(std::vector<std::string> names) {
  const std::string axis = names.front();
  for (const char* word : {"pos", "position", "coord", "coordinate"}) {
    names.insert(names.end(), {axis + word, word + axis});
  }
  return names;
}

TableSpec make_points_spec(bool with_heights, bool is_spherical = false) {
  // The program's own output has both pairs only where the points came as x and y.
  TableSpec spec{.columns = {{"x", coordinate_names({"x"}), Dimension::length},
                             {"y", coordinate_names({"y"}), Dimension::length},
                             {"rho", {"rho", "r", "radius"}, Dimension::length},
                             {"phi", {"phi", "angle", "azimuth"}, Dimension::angle}},
                 .layouts = {{x_column, y_column}, {rho_column, phi_column}},
                 .advice = "points need a header such as rho_m,phi_deg or x_mm,y_mm",
                 .example = "x_mm+y_mm"};
  if (with_heights) {
    spec.columns.push_back({"z", coordinate_names({"z", "height"}), Dimension::length});
  }
  if (is_spherical) {
    spec.columns[phi_column].names.insert(spec.columns[phi_column].names.end(),
                                          {"longitude", "lon"});
    spec.columns.push_back({"lat", {"lat", "latitude"}, Dimension::angle});
    spec.advice = "points need a header such as x_mm,y_mm,z_mm or rho_m,phi_deg,lat_deg";
  }
  return spec;
}

const TableSpec& points_spec(bool with_heights, bool is_spherical) {
  static const TableSpec flat = make_points_spec(false);
  static const TableSpec solid = make_points_spec(true);
  static const TableSpec spherical = make_points_spec(true, true);
  return with_heights ? (is_spherical ? spherical : solid) : flat;
}

}  // namespace

PointsReader::PointsReader(std::string_view text, bool with_heights, const TableSettings& settings)
    : traits_(recognise_export(text, !settings.columns.empty())),
      table_(text, points_spec(with_heights, settings.is_spherical),
             settings.columns.empty() ? traits_.headings : split_headings(settings.columns)),
      has_heights_(with_heights && table_.has(z_column)) {
  points_.cartesian = table_.layout() == 0;
  if (with_heights) {
    check_heights();
  }
  if (with_heights && settings.is_spherical && !points_.cartesian) {
    check_latitudes();
    has_latitudes_ = table_.has(lat_column);
  } else if (!points_.cartesian) {
    check_not_spherical();
  } else if (with_heights && settings.is_spherical && !has_heights_ && table_.has(lat_column)) {
    table_.refuse(
        "a latitude goes with rho and phi, and z with x and y; give one set or the other");
  }
  for (const Coordinate length : {x_column, y_column, rho_column, z_column}) {
    if (length == z_column ? !has_heights_ : points_.cartesian == (length == rho_column)) {
      continue;
    }
    if (traits_.length_unit) {
      table_.offer_unit(length, *traits_.length_unit);
    }
    if (!settings.unit.empty()) {
      table_.impose_unit(length, settings.unit);
    }
  }
}

void PointsReader::check_heights() const {
  if (has_heights_ && solver() == "COMSOL" && lower(table_.heading(z_column)) == "height") {
    table_.refuse(
        "COMSOL's column Height holds a plot's values, and is not z; name the columns after the "
        "file, as in FILE,columns=x+y+Ez");
  }
  // The column is optional, so one that is not understood would silently put every point at 0.
  for (const std::size_t index : table_.header().unknown) {
    const std::string& heading = table_.header().headings[index];
    if (!has_heights_ && names_a_height(heading) && !parse_field_heading(heading)) {
      table_.refuse(fmt::format(
          "the column {} looks like z, but cannot be read as that; name it z_m, z_cm or z_mm, or "
          "rename it if it is something else",
          quote(heading)));
    }
  }
}

void PointsReader::check_latitudes() const {
  const auto refuse = [&](const std::string& heading) {
    table_.refuse(fmt::format(
        "on a sphere rho counts from the centre, and goes with a latitude, which the column {} is "
        "not; give rho_m,phi_deg,lat_deg or x_m,y_m,z_m",
        quote(heading)));
  };
  if (has_heights_) {
    refuse(table_.heading(z_column));
  }
  for (const std::size_t index : table_.header().unknown) {
    const std::string& heading = table_.header().headings[index];
    if (!table_.has(lat_column) &&
        (names_a_polar_angle(heading) || name_key(heading).starts_with("lat"))) {
      refuse(heading);
    }
  }
}

void PointsReader::check_not_spherical() const {
  const std::vector<std::string>& headings = table_.header().headings;
  const auto polar = std::ranges::find_if(headings, names_a_polar_angle);
  const bool is_cylindrical = symbol_key(table_.heading(rho_column)).starts_with("rho") &&
                              std::ranges::any_of(headings, names_a_height);
  if (polar != headings.end() && !is_cylindrical) {
    table_.refuse(fmt::format(
        "the column {} suggests spherical coordinates; give x, y and z, or rho, phi and z with rho "
        "from the axis, or rename it if it is something else",
        quote(*polar)));
  }
}

bool PointsReader::next() {
  if (!table_.next()) {
    return false;
  }
  const double first = table_.number(points_.cartesian ? x_column : rho_column).value;
  if (!points_.cartesian && first < 0) {
    table_.refuse(fmt::format("rho is {} m; a distance from the axis cannot be negative", first));
  }
  points_.rows.push_back({first, table_.number(points_.cartesian ? y_column : phi_column)});
  if (has_heights_) {
    points_.heights.push_back(table_.number(z_column).value);
  }
  if (has_latitudes_ && !(std::abs(points_.heights.emplace_back(
                              to_degrees(table_.number(lat_column)))) <= 90 + 1e-13)) {
    table_.refuse(fmt::format("the latitude is {:g} degrees; it must be from -90 to 90",
                              points_.heights.back()));
  }
  return true;
}

PointsTable PointsReader::take() {
  points_.warnings = table_.warnings();
  return std::move(points_);
}

PointsTable read_points_table(std::string_view text, bool with_heights,
                              const TableSettings& settings) {
  PointsReader reader(text, with_heights, settings);
  while (reader.next()) {
  }
  return reader.take();
}

}  // namespace creepwave::text
