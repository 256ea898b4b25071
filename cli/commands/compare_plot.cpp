#include "commands/compare_plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <optional>
#include <utility>

#include "commands/field_plot.hpp"
#include "plot/chart.hpp"
#include "plot/colour_chart.hpp"

namespace creepwave::cli {
namespace {

/// x, y, z, rho and phi of each point.
using PointAxes = std::array<Axis, 5>;

PointAxes point_axes(const std::vector<Point3>& points, const LengthUnit& unit) {
  PointAxes axes{
      {{"x", unit.name}, {"y", unit.name}, {"z", unit.name}, {"rho", unit.name}, {"phi", "deg"}}};
  for (const auto& [rho, phi, z] : points) {
    axes[0].values.push_back(rho * std::cos(phi) / unit.metres);
    axes[1].values.push_back(rho * std::sin(phi) / unit.metres);
    axes[2].values.push_back(z / unit.metres);
    axes[3].values.push_back(rho / unit.metres);
    axes[4].values.push_back(phi * 180 / std::numbers::pi);
  }
  return axes;
}

double spread_of(const Axis& axis) { return finite_range(axis.values).length(); }

/// Which coordinates vary by more than an export's rounding.
std::array<bool, 5> varying_axes(const PointAxes& axes) {
  const double size = std::max({spread_of(axes[0]), spread_of(axes[1]), spread_of(axes[2])});
  std::array<bool, 5> varies{};
  for (std::size_t i = 0; i < axes.size(); ++i) {
    varies[i] = spread_of(axes[i]) > (axes[i].is_angle() ? 0.01 : 1e-3 * size);
  }
  return varies;
}

/// The one coordinate that the points lie along, if there is one.
std::optional<std::size_t> line_axis(const std::array<bool, 5>& varies) {
  const auto [x, y, z, rho, phi] = varies;
  if (z) {
    return x || y ? std::nullopt : std::optional<std::size_t>(2);
  }
  if (!x || !y) {
    return y ? 1 : 0;
  }
  return rho && phi ? std::nullopt : std::optional<std::size_t>(rho ? 3 : 4);
}

std::vector<double> levels_of(const Comparison& comparison, double PointError::*part) {
  std::vector<double> levels;
  levels.reserve(comparison.each.size());
  for (const PointError& point : comparison.each) {
    levels.push_back(point.*part > 0 ? 20 * std::log10(point.*part) : NAN);
  }
  return levels;
}

/// The levels of `parts` along one axis, as curves with those titles.
Panel draw_along(const Axis& along, const Comparison& comparison,
                 const std::vector<std::pair<std::string, double PointError::*>>& parts,
                 const std::string& title, const std::string& label) {
  std::vector<std::size_t> order(along.values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return along.values[i]; });
  Axis sorted{along.name, along.unit};
  Axis names{"curve"};
  std::vector<double> values;
  for (const std::size_t i : order) {
    sorted.values.push_back(along.values[i]);
  }
  for (const auto& [name, part] : parts) {
    names.names.push_back(name);
    const std::vector<double> levels = levels_of(comparison, part);
    for (const std::size_t i : order) {
      values.push_back(levels[i]);
    }
  }
  Panel panel = CurveChart(Lattice({names, sorted})).draw_levels(values, label).front();
  panel.title = title;
  return panel;
}

Interval with_margin(const Axis& axis) {
  const Interval range = finite_range(axis.values);
  return {range.low - range.length() / 20, range.high + range.length() / 20};
}

Panel draw_dots(const Axis& across, const Axis& up, const std::vector<double>& levels,
                const std::string& title, const std::string& label) {
  // The highest are drawn last, so that no point behind another hides a large error.
  std::vector<std::size_t> order(levels.size());
  std::iota(order.begin(), order.end(), 0);
  std::erase_if(order, [&](std::size_t i) { return !std::isfinite(levels[i]); });
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return levels[i]; });
  Curve dots{"", Curve::Style::scatter};
  for (const std::size_t i : order) {
    dots.x.push_back(across.values[i]);
    dots.y.push_back(up.values[i]);
    dots.z.push_back(levels[i]);
  }
  return {.title = title,
          .x = {across.label(), false, with_margin(across), across.is_angle()},
          .y = {up.label(), false, with_margin(up)},
          .colour = colour_scale(levels, label),
          .is_map = !across.is_angle(),
          .curves = {dots}};
}

/// The values that `axis` takes, rising, and the index among them of each point's.
std::pair<Axis, std::vector<std::size_t>> distinct_values(const Axis& axis) {
  const double rounding = 1e-5 * spread_of(axis);
  Axis lines = axis;
  std::ranges::sort(lines.values);
  const auto repeats = [&](double kept, double next) { return next - kept <= rounding; };
  lines.values.erase(std::unique(lines.values.begin(), lines.values.end(), repeats),
                     lines.values.end());
  std::vector<std::size_t> indices;
  indices.reserve(axis.values.size());
  for (const double value : axis.values) {
    indices.push_back(std::ranges::upper_bound(lines.values, value) - lines.values.begin() - 1);
  }
  return {lines, indices};
}

/// As an image where the points fill most of a grid, and otherwise as dots.
Panel draw_plane(const Axis& across, const Axis& up, const std::vector<double>& levels,
                 const std::string& title, const std::string& label) {
  const auto [columns, column_of] = distinct_values(across);
  const auto [rows, row_of] = distinct_values(up);
  if (std::min(columns.size(), rows.size()) < 3 ||
      columns.size() * rows.size() > 2 * levels.size()) {
    return draw_dots(across, up, levels, title, label);
  }
  std::vector<double> highest(columns.size() * rows.size(), NAN);
  for (std::size_t i = 0; i < levels.size(); ++i) {
    double& cell = highest[column_of[i] * rows.size() + row_of[i]];
    cell = std::fmax(cell, levels[i]);
  }
  using Geometry = ColourChart::Geometry;
  const ColourChart chart(Lattice({columns, rows}), 0, 1,
                          across.is_angle() ? Geometry::plain : Geometry::cartesian);
  Panel panel = chart.draw(highest, label).front();
  panel.title = title;
  return panel;
}

}  // namespace

std::string component_names(const FieldData& data) {
  std::string names;
  for (const Component component : data.components) {
    names += fmt::format("{0}{1}{2}{1}", names.empty() ? "" : " ", data.magnitudes ? "|" : "",
                         to_string(component));
  }
  return names;
}

Figure draw_comparison(const FieldData& data, const Comparison& comparison, const AnyBody& body,
                       const std::string& title) {
  const LengthUnit unit = length_unit(std::ranges::max(data.points, {}, &Point3::rho).rho);
  const PointAxes axes = point_axes(data.points, unit);
  const std::array<bool, 5> varies = varying_axes(axes);
  const std::string level = fmt::format("{} (dB re 1 {})", component_names(data),
                                        data.components.front() < Component::hx ? "V/m" : "A/m");
  const std::string errors =
      fmt::format("rms error {:.3g}, max error {:.3g}", comparison.rms_error, comparison.max_error);
  if (const std::optional<std::size_t> along = line_axis(varies)) {
    return {draw_along(axes[*along], comparison,
                       {{"exact", &PointError::exact}, {"data", &PointError::data}}, title, level),
            draw_along(axes[*along], comparison,
                       {{"over the field there", &PointError::local_error},
                        {"over the largest field", &PointError::error}},
                       errors, "Error (dB)")};
  }
  const double x = spread_of(axes[0]);
  const double y = spread_of(axes[1]);
  const bool on_cylinder = varies[2] && !varies[3] && varies[4];
  const bool upright = on_cylinder || spread_of(axes[2]) > std::min(x, y);
  const Axis& across = axes[on_cylinder ? 4 : (upright && y > x ? 1 : 0)];
  const Axis& up = axes[upright ? 2 : 1];
  Figure figure{
      draw_plane(across, up, levels_of(comparison, &PointError::exact), title, "Exact " + level),
      draw_plane(across, up, levels_of(comparison, &PointError::local_error), errors,
                 "Error over the field there (dB)")};
  // A sphere's interfaces are those circles only on a plane through its centre.
  const double offset =
      data.points.empty() ? 0 : axes[upright ? (y > x ? 0 : 1) : 2].values.front();
  const bool has_circles = body.is_sphere() ? !on_cylinder && std::abs(offset) < 1e-9 : !upright;
  for (std::size_t i = 0; i < figure.size() && has_circles; ++i) {
    outline_interfaces(figure[i], body, unit.metres);
  }
  return figure;
}

}  // namespace creepwave::cli
