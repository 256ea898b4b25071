#include "commands/places_plot.hpp"

#include <algorithm>
#include <cmath>

#include "commands/cut_plot.hpp"
#include "commands/sphere_plot.hpp"

namespace creepwave::cli {
namespace {

/// The axis z of a table whose points differ in nothing else, or none.
std::vector<Axis> upright_table_axis(const Observers& across) {
  if (finite_range(across.heights()).empty() || !across.radii().empty()) {
    return {};
  }
  const Axis other = observer_axes(across).front();
  if (!other.names.empty() || !finite_range(other.values).empty()) {
    return {};
  }
  return {{"z", "m", across.heights()}};
}

}  // namespace

Stage point_stage(const AnyBody& body, const text::Sequence& frequencies,
                  const std::vector<Point3>& places, const std::string& name) {
  Stage stage{
      {{.name = "body", .names = {join_titles(describe(body), name)}}, frequency_axis(frequencies)},
      body,
      {}};
  for (const Point3& place : places) {
    stage.sources.push_back({LineSource{Polarisation::ez, place.rho, place.phi}, place.z});
  }
  return stage;
}

Stage antenna_stage(const AntennaSetting& setting, const std::string& name) {
  std::vector<Point3> places;
  for (const AntennaPlaces& antenna : setting.tx.antennas()) {
    places.push_back(antenna.place(0));
  }
  Stage stage = point_stage(setting.body, setting.frequencies, places, name);
  if (setting.tx.size() > 1) {
    stage.axes = concatenate(stage.axes, setting.tx.first().axes());
  }
  return stage;
}

Plot places_plot(Stage stage, const Places& places, const std::string& column,
                 const std::string& label) {
  if (stage.body.is_sphere()) {
    return plot_of_levels(column, plan_sphere_picture(stage, places, label));
  }
  const Observers& across = places.across();
  const text::Sequence& heights = places.heights();
  const LengthUnit unit =
      length_unit(std::max({-heights.lowest(), heights.highest(), outer_radius(stage.body)}));
  std::vector<Axis> axes = upright_table_axis(across);
  if (heights.size() == 1 && across.heights().empty()) {
    std::string& title = stage.axes.front().names.front();
    title = join_titles(title, length_axis("z", heights, unit).describe(0));
  }
  // A map marks the source, and so is only for one that stays in its place.
  const bool source_moves = stage.axes.size() > 2 && stage.axes.back().names.empty();
  if (source_moves && axes.empty()) {
    axes = observer_axes(across);
    if (heights.size() > 1) {
      axes.push_back(length_axis("z", heights, unit));
    }
  }
  if (!axes.empty()) {
    return plot_of_levels(column, plan_chart(Lattice(concatenate(stage.axes, axes)), label));
  }
  return heights.size() > 1 ? plot_of_levels(column, plan_cut(stage, across, heights, label))
                            : field_plot(stage, across, column, label);
}

}  // namespace creepwave::cli
