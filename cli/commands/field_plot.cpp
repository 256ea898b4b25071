#include "commands/field_plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "plot/colour_chart.hpp"
#include "plot/overlay.hpp"

namespace creepwave::cli {
namespace {

LengthUnit unit_for(const Observers& observers) { return length_unit(observers.radii().high); }

/// A table's points lie along a coordinate if they share the other one of its pair.
Axis table_axis(const Observers& observers) {
  const LengthUnit unit = unit_for(observers);
  const bool cartesian = observers.cartesian();
  Axis first{cartesian ? "x" : "rho", unit.name};
  Axis second{cartesian ? "y" : "phi", cartesian ? unit.name : "deg"};
  for (std::size_t i = 0; i < observers.size(); ++i) {
    const Observer observer = observers[i];
    first.values.push_back((cartesian ? observer.x : observer.point.rho) / unit.metres);
    second.values.push_back(cartesian ? observer.y / unit.metres : observer.degrees);
  }
  if (observers.size() > 1 && finite_range(first.values).empty()) {
    return second;
  }
  if (observers.size() > 1 && finite_range(second.values).empty()) {
    return first;
  }
  Axis points{"point"};
  points.names.resize(observers.size());
  for (std::size_t i = 0; i < std::min(observers.size(), most_curves); ++i) {
    points.names[i] = join_titles(first.describe(i), second.describe(i));
  }
  return points;
}

/// Widens `range` to hold `value`, unless that would leave the map itself small.
void reach(Interval& range, double value) {
  const double margin = range.length() / 30;
  if (value < range.low && range.low - value < range.length()) {
    range.low = value - margin;
  } else if (value > range.high && value - range.high < range.length()) {
    range.high = value + margin;
  }
}

Curve mark_source(const Source& source, double metres, Panel& panel) {
  if (const auto* line = std::get_if<LineSource>(&source)) {
    const Complex place = std::polar(line->rho / metres, line->phi);
    reach(panel.x.range, place.real());
    reach(panel.y.range, place.imag());
    return {"source", Curve::Style::source, 0, {place.real()}, {place.imag()}};
  }
  const Complex centre(std::midpoint(panel.x.range.low, panel.x.range.high),
                       std::midpoint(panel.y.range.low, panel.y.range.high));
  const Complex direction = std::polar(1.0, std::get<PlaneWave>(source).phi);
  const Interval across = panel.x.range;
  const Interval up = panel.y.range;
  const double to_frame = std::min(across.length() / std::abs(2 * direction.real()),
                                   up.length() / std::abs(2 * direction.imag()));
  const Complex tail = centre + 0.97 * to_frame * direction;
  const Complex head = tail - 0.11 * std::min(across.length(), up.length()) * direction;
  return {
      "plane wave", Curve::Style::arrow, 0, {tail.real(), head.real()}, {tail.imag(), head.imag()}};
}

Figure with_body_and_source(Figure figure, const Stage& stage, double metres) {
  for (Panel& panel : figure) {
    outline_interfaces(panel, stage.body, metres);
    for (const MarkedSource& marked : stage.sources) {
      panel.curves.push_back(mark_source(marked.source, metres, panel));
      if (&marked != stage.sources.data()) {
        panel.curves.back().title.clear();
      }
    }
  }
  return figure;
}

Draw plan_dots(const Lattice& lattice, const Stage& stage, const Observers& observers,
               const std::string& label) {
  std::vector<std::size_t> others(lattice.axes().size() - 1);
  std::iota(others.begin(), others.end(), 0);
  const std::vector<Slice> slices = lattice.slices(others, most_panels, "maps");
  const LengthUnit unit = unit_for(observers);
  Curve dots{"", Curve::Style::scatter};
  for (std::size_t i = 0; i < observers.size(); ++i) {
    const Complex place = std::polar(observers[i].point.rho / unit.metres, observers[i].point.phi);
    dots.x.push_back(place.real());
    dots.y.push_back(place.imag());
  }
  const double half =
      1.08 * std::max(observers.radii().high, outer_radius(stage.body)) / unit.metres;
  return [=](const std::vector<double>& levels) {
    Figure figure;
    for (const Slice& slice : slices) {
      Curve coloured = dots;
      coloured.z.assign(&levels[slice.offset], &levels[slice.offset] + dots.x.size());
      figure.push_back({.title = slice.title,
                        .x = {Axis{"x", unit.name}.label(), false, {-half, half}},
                        .y = {Axis{"y", unit.name}.label(), false, {-half, half}},
                        .colour = colour_scale(coloured.z, label),
                        .is_map = true,
                        .curves = {coloured}});
    }
    return with_body_and_source(figure, stage, unit.metres);
  };
}

Draw plan_picture(const Stage& stage, const Observers& observers, const std::string& label) {
  using Geometry = ColourChart::Geometry;
  const Lattice lattice(concatenate(stage.axes, observer_axes(observers)));
  const std::vector<Axis>& axes = lattice.axes();
  const std::size_t last = axes.size() - 1;
  const std::size_t frequencies = stage.axes[1].size();
  if (observers.grid().empty()) {
    if (!axes[last].names.empty() && (frequencies == 1 || observers.size() > most_curves)) {
      return plan_dots(lattice, stage, observers, label);
    }
  } else if (const std::size_t shorter = std::min(axes[last - 1].size(), axes[last].size());
             shorter > most_in_a_family ||
             (observers.cartesian() && shorter > std::max<std::size_t>(frequencies, 2))) {
    const ColourChart chart(lattice, last - 1, last,
                            observers.cartesian() ? Geometry::cartesian : Geometry::polar);
    return [=, metres = unit_for(observers).metres](const std::vector<double>& levels) {
      return with_body_and_source(chart.draw(levels, label), stage, metres);
    };
  }
  const std::size_t longest = lattice.longest_axis();
  if (observers.grid().empty() || longest < stage.axes.size()) {
    return plan_chart(lattice, label);
  }
  return [draw = plan_chart(lattice, label), along = axes[longest].label(),
          crossings = interfaces_along(stage.body, observers, longest - stage.axes.size()),
          metres = unit_for(observers).metres](const std::vector<double>& levels) {
    Figure figure = draw(levels);
    for (Panel& panel : figure) {
      for (std::size_t i = 0; i < crossings.size() && panel.x.label == along; ++i) {
        add_upright(panel, crossings[i] / metres);
      }
    }
    return figure;
  };
}

}  // namespace

void outline_circle(Panel& panel, double radius) {
  constexpr int steps = 1440;
  Curve circle{"", Curve::Style::outline};
  for (int step = 0; step <= steps; ++step) {
    const Complex place = std::polar(radius, 2 * std::numbers::pi * step / steps);
    circle.x.push_back(place.real());
    circle.y.push_back(place.imag());
  }
  panel.curves.push_back(std::move(circle));
}

void outline_interfaces(Panel& panel, const AnyBody& body, double metres) {
  for (const double radius : body.interfaces()) {
    outline_circle(panel, radius / metres);
  }
}

Draw plan_chart(const Lattice& lattice, const std::string& label) {
  const std::vector<Axis>& axes = lattice.axes();
  std::vector<std::size_t> long_axes;
  for (std::size_t axis = 0; axis < axes.size(); ++axis) {
    if (axes[axis].values.size() > most_curves / 2) {
      long_axes.push_back(axis);
    }
  }
  if (long_axes.size() == 2) {
    const ColourChart chart(lattice, long_axes[1], long_axes[0], ColourChart::Geometry::plain);
    return [=](const std::vector<double>& levels) { return chart.draw(levels, label); };
  }
  const CurveChart chart(lattice);
  return [=](const std::vector<double>& levels) { return chart.draw_levels(levels, label); };
}

std::vector<Axis> observer_axes(const Observers& observers) {
  const std::vector<text::Sequence>& grid = observers.grid();
  if (grid.empty()) {
    return {table_axis(observers)};
  }
  const LengthUnit unit = unit_for(observers);
  if (observers.cartesian()) {
    return {length_axis("x", grid[0], unit), length_axis("y", grid[1], unit)};
  }
  return {length_axis("rho", grid[0], unit), angle_axis(grid[1])};
}

std::vector<double> interfaces_along(const AnyBody& body, const Observers& observers,
                                     std::size_t along) {
  std::vector<double> crossings;
  const text::Sequence& other = observers.grid()[1 - along];
  for (const double radius : body.interfaces()) {
    if (!observers.cartesian() && along == 0) {
      crossings.push_back(radius);
    } else if (observers.cartesian() && other.size() == 1 && std::abs(other[0].value) < radius) {
      const double half_chord = std::sqrt(radius * radius - other[0].value * other[0].value);
      crossings.insert(crossings.end(), {-half_chord, half_chord});
    }
  }
  return crossings;
}

Plot plot_of_levels(const std::string& column, const Draw& draw) {
  const bool is_level = column.ends_with("db") || column.ends_with("dbm");
  return {{column}, [is_level, draw](const PlotData& data) {
            if (is_level) {
              return draw(data[0]);
            }
            std::vector<double> levels = data[0];
            for (double& level : levels) {
              level = level > 0 ? 10 * std::log10(level) : NAN;
            }
            return draw(levels);
          }};
}

Plot field_plot(const Stage& stage, const Observers& observers, const std::string& column,
                const std::string& label) {
  return plot_of_levels(column, plan_picture(stage, observers, label));
}

}  // namespace creepwave::cli
