#include "commands/antenna_plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "commands/field_plot.hpp"
#include "plot/overlay.hpp"

namespace creepwave::cli {
namespace {

template <typename Change>
std::vector<double> changed(std::vector<double> values, Change change) {
  std::ranges::transform(values, values.begin(), change);
  return values;
}

/// Colours over frequency and height, where the curves would be too many.
Plot antenna_colour_plot(const Lattice& lattice, const std::string& s11_label) {
  return {{"s11_db", "efficiency"},
          [match = plan_chart(lattice, s11_label),
           efficiency = plan_chart(lattice, "Efficiency (dB)")](const PlotData& data) {
            const auto level = [](double share) { return 10 * std::log10(share); };
            return concatenate(match(data[0]), efficiency(changed(data[1], level)));
          }};
}

}  // namespace

Plot antenna_plot(const std::vector<Axis>& axes, double z0) {
  const Lattice lattice(axes);
  const std::string s11_label = fmt::format("S11 for {:g} ohm (dB)", z0);
  const auto is_long = [](const Axis& axis) { return axis.size() > most_curves / 2; };
  if (std::ranges::count_if(axes, is_long) == 2) {
    return antenna_colour_plot(lattice, s11_label);
  }
  const auto draw = [chart = CurveChart(lattice), s11_label](const PlotData& data,
                                                             std::size_t first) -> Figure {
    const auto percent = [](double share) { return 100 * share; };
    return {chart.draw_levels(data[first], s11_label).front(),
            chart.draw_amounts(changed(data[first + 1], percent), "Efficiency (%)").front(),
            chart.draw_amounts(data[first + 2], "Resistance (ohm)").front(),
            chart.draw_amounts(data[first + 3], "Reactance (ohm)").front()};
  };
  return {{"s11_db", "efficiency", "r_ohm", "x_ohm", "free_s11_db", "free_efficiency", "free_r_ohm",
           "free_x_ohm"},
          [draw](const PlotData& data) {
            Figure figure = draw(data, 0);
            const Figure free = draw(data, figure.size());
            for (std::size_t i = 0; i < figure.size(); ++i) {
              add_comparison(figure[i], "beside the body", free[i], "in free space");
            }
            figure[0].y.range.high = 0;
            if (Scale& efficiency = figure[1].y; !efficiency.logarithmic) {
              efficiency.range = {0, std::min(efficiency.range.high, 105.0)};
            }
            return figure;
          }};
}

}  // namespace creepwave::cli
