#pragma once

#include "commands/field_plot.hpp"
#include "inputs/places.hpp"

namespace creepwave::cli {

/// For observers in and about a sphere: a section with its interfaces, a map by longitude and
/// latitude, or curves.
Draw plan_sphere_picture(const Stage& stage, const Places& places, const std::string& label);

/// The directions about one from a sphere's centre, laid flat so that distances from it are true.
class FlatMap {
 public:
  /// The map's scale is that at the radius of `middle`.
  explicit FlatMap(Point3 middle);

  /// East and north, in m, of what is at an offset from a place, along that place's local axes.
  [[nodiscard]] std::array<double, 2> at(Point3 place, std::array<double, 3> offset = {}) const;
  [[nodiscard]] Point3 place_at(double east, double north, double radius) const;

 private:
  Point3 middle_;
};

/// At a radius, in the mean of some places' directions; or in the first's, if they are all round.
Point3 middle_on_sphere(const std::vector<Point3>& places, double radius);

}  // namespace creepwave::cli
