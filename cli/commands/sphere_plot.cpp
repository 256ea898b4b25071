#include "commands/sphere_plot.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include "plot/colour_chart.hpp"
#include "plot/overlay.hpp"

namespace creepwave::cli {
namespace {

constexpr double degrees_a_radian = 180 / std::numbers::pi;

using Triple = std::array<double, 3>;

double length_of(const Triple& a) { return std::hypot(a[0], a[1], a[2]); }

/// Along x, y and z, from along the outward, east and north at a place.
Triple from_local(Point3 place, Triple local) {
  const Complex level =
      Complex(local[0], local[2]) * std::polar(1.0, std::atan2(place.z, place.rho));
  const Complex across = Complex(level.real(), local[1]) * std::polar(1.0, place.phi);
  return {across.real(), across.imag(), level.imag()};
}

Point3 toward(Triple direction, double radius) {
  const double scale = radius / length_of(direction);
  const auto [x, y, z] = direction;
  return {scale * std::hypot(x, y), std::atan2(y, x), scale * z};
}

std::vector<Point3> source_places(const Stage& stage) {
  std::vector<Point3> places;
  for (const auto& [source, z] : stage.sources) {
    if (const auto* point = std::get_if<LineSource>(&source)) {
      places.push_back({point->rho, point->phi, z});
    }
  }
  return places;
}

/// Marks those of some points that are in a panel, and outlines a sphere's section at `offset` from
/// its centre, both in the panel's unit.
void mark_section(Panel& panel, const std::vector<double>& radii, double offset,
                  const std::vector<std::array<double, 2>>& sources) {
  for (const double radius : radii) {
    if (radius > std::abs(offset)) {
      outline_circle(panel, std::sqrt(radius * radius - offset * offset));
    }
  }
  std::string title = "source";
  for (const auto& [x, y] : sources) {
    if (panel.x.range.holds(x) && panel.y.range.holds(y)) {
      add_marker(panel, x, y, std::exchange(title, ""));
    }
  }
}

Draw plan_scattered_points(const Stage& stage, const Places& places, const std::string& label) {
  Axis points{"point"};
  points.names.resize(places.size());
  std::vector<std::size_t> others(stage.axes.size());
  std::iota(others.begin(), others.end(), 0);
  const std::vector<Slice> slices =
      Lattice(concatenate(stage.axes, {points})).slices(others, most_panels, "maps");
  Curve dots{"", Curve::Style::scatter};
  for (std::size_t i = 0; i < places.size(); ++i) {
    dots.x.push_back(degrees_a_radian * std::remainder(places[i].phi, 2 * std::numbers::pi));
    dots.y.push_back(degrees_a_radian * std::atan2(places[i].z, places[i].rho));
  }
  return [=](const std::vector<double>& levels) {
    Figure figure;
    for (const Slice& slice : slices) {
      Curve coloured = dots;
      coloured.z.assign(&levels[slice.offset], &levels[slice.offset] + dots.x.size());
      figure.push_back({.title = slice.title,
                        .x = {"Longitude (deg)", false, {-185, 185}, true},
                        .y = {"Latitude (deg)", false, {-95, 95}, true},
                        .colour = colour_scale(coloured.z, label),
                        .curves = {coloured}});
    }
    return figure;
  };
}

}  // namespace

Draw plan_sphere_picture(const Stage& stage, const Places& places, const std::string& label) {
  using Geometry = ColourChart::Geometry;
  const Observers& across = places.across();
  if (across.grid().empty()) {
    return plan_scattered_points(stage, places, label);
  }
  const std::array grid{across.grid()[0], across.grid()[1], places.heights()};
  const LengthUnit unit = length_unit(across.radii().high);
  std::vector<Axis> axes = observer_axes(across);
  axes.push_back(across.cartesian() ? length_axis("z", grid[2], unit) : angle_axis(grid[2]));
  axes.back().name = across.cartesian() ? "z" : "latitude";
  const Lattice lattice(concatenate(stage.axes, axes));
  const auto fixed = static_cast<std::size_t>(
      std::ranges::min_element(grid, {}, &text::Sequence::size) - grid.begin());
  const std::size_t first = fixed == 0 ? 1 : 0;
  const std::size_t second = fixed == 2 ? 1 : 2;
  const bool source_moves = stage.axes.size() > 2 && stage.axes.back().names.empty();
  if (grid[fixed].size() > 1 ||
      std::min(grid[first].size(), grid[second].size()) <= most_in_a_family || source_moves ||
      std::ranges::any_of(grid, &text::Sequence::logarithmic)) {
    return plan_chart(lattice, label);
  }
  const Geometry geometry =
      across.cartesian() ? Geometry::cartesian : (fixed == 0 ? Geometry::plain : Geometry::polar);
  const ColourChart chart(lattice, stage.axes.size() + first, stage.axes.size() + second, geometry);
  const double level = across.cartesian() ? grid[fixed][0].value : text::to_radians(grid[fixed][0]);
  std::vector<std::array<double, 2>> sources;
  for (const Point3& place : source_places(stage)) {
    const double radius = std::hypot(place.rho, place.z);
    const double latitude = std::atan2(place.z, place.rho);
    if (geometry == Geometry::plain) {
      const double least = std::ranges::min(axes[1].values);
      const double turned = degrees_a_radian * place.phi - least;
      sources.push_back(
          {least + turned - 360 * std::floor(turned / 360 + 1e-9), degrees_a_radian * latitude});
      continue;
    }
    // A meridian's section is turned to phi = 0, and a latitude's cone is laid flat.
    const bool is_cone = geometry == Geometry::polar && fixed == 2;
    const Complex own =
        std::polar(is_cone ? radius : place.rho,
                   place.phi - (geometry == Geometry::polar && fixed == 1 ? level : 0));
    const std::array at{own.real(), own.imag(), is_cone ? radius * (latitude - level) : place.z};
    if (std::abs(at[fixed] - (across.cartesian() ? level : 0)) <= outer_radius(stage.body) / 100) {
      sources.push_back({at[first] / unit.metres, at[second] / unit.metres});
    }
  }
  std::vector<double> radii =
      geometry == Geometry::plain ? std::vector<double>() : stage.body.interfaces();
  std::ranges::for_each(radii, [&](double& radius) { radius /= unit.metres; });
  const double offset = across.cartesian() ? level / unit.metres : 0;
  return [=](const std::vector<double>& levels) {
    Figure figure = chart.draw(levels, label);
    for (Panel& panel : figure) {
      if (geometry == Geometry::polar && fixed == 1) {
        panel.x.label = Axis{"Toward phi", unit.name}.label();
        panel.y.label = Axis{"z", unit.name}.label();
      }
      mark_section(panel, radii, offset, sources);
    }
    return figure;
  };
}

FlatMap::FlatMap(Point3 middle) : middle_(middle) {}

std::array<double, 2> FlatMap::at(Point3 place, std::array<double, 3> offset) const {
  const Triple own =
      from_local(place, {std::hypot(place.rho, place.z) + offset[0], offset[1], offset[2]});
  const auto along = [&](const Triple& axis) {
    return std::inner_product(own.begin(), own.end(), from_local(middle_, axis).begin(), 0.0);
  };
  const Complex across(along({0, 1, 0}), along({0, 0, 1}));
  const double angle = std::atan2(std::abs(across), along({1, 0, 0}));
  const Complex flat = std::polar(angle * std::hypot(middle_.rho, middle_.z), std::arg(across));
  return {flat.real(), flat.imag()};
}

Point3 FlatMap::place_at(double east, double north, double radius) const {
  const double angle = std::hypot(east, north) / std::hypot(middle_.rho, middle_.z);
  const Complex across = std::sin(angle) * std::polar(1.0, std::atan2(north, east));
  return toward(from_local(middle_, {std::cos(angle), across.real(), across.imag()}), radius);
}

Point3 middle_on_sphere(const std::vector<Point3>& places, double radius) {
  Triple sum{};
  for (const Point3& place : places) {
    std::ranges::transform(sum, from_local(place, {1, 0, 0}), sum.begin(), std::plus());
  }
  return toward(length_of(sum) > 0.3 ? sum : from_local(places.front(), {1, 0, 0}), radius);
}

}  // namespace creepwave::cli
