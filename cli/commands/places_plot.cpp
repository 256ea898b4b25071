#include "commands/places_plot.hpp"

#include <algorithm>

#include "commands/field_plot.hpp"

namespace creepwave::cli {

Plot places_plot(const Cylinder& body, const text::Sequence& frequencies, Point3 source,
                 const Places& places, const std::string& antennas, const std::string& column,
                 const std::string& label) {
  std::string title = join_titles(describe(body), antennas);
  if (places.heights().size() == 1 && places.across().heights().empty()) {
    const LengthUnit unit = length_unit(std::max(std::abs(places[0].z), body.radius()));
    title = join_titles(title, length_axis("z", places.heights(), unit).describe(0));
  }
  const Stage stage{{{.name = "body", .names = {title}}, frequency_axis(frequencies)},
                    body,
                    LineSource{Polarisation::ez, source.rho, source.phi}};
  const Observers& across = places.across();
  const std::vector<double>& own = across.heights();
  std::vector<Axis> axes;
  if (const text::Sequence& heights = places.heights(); heights.size() > 1) {
    const LengthUnit unit = length_unit(std::max(-heights.lowest(), heights.highest()));
    axes = concatenate(observer_axes(across), {length_axis("z", heights, unit)});
  } else if (!finite_range(own).empty() && across.radii().empty()) {
    const Axis other = observer_axes(across).front();
    if (other.names.empty() && finite_range(other.values).empty()) {
      axes = {{"z", "m", own}};
    }
  }
  if (axes.empty()) {
    return field_plot(stage, across, column, label);
  }
  return {{column},
          [draw = plan_chart(Lattice(concatenate(stage.axes, axes)), label)](const PlotData& data) {
            return draw(data[0]);
          }};
}

}  // namespace creepwave::cli
