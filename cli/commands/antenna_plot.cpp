#include "commands/antenna_plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "commands/field_plot.hpp"
#include "plot/overlay.hpp"

namespace creepwave::cli {
namespace {

constexpr double usual_s11_limit = -10;
constexpr const char* efficiency_label = "Efficiency (dB)";

std::vector<double> levels_of_shares(std::vector<double> shares) {
  for (double& share : shares) {
    share = 10 * std::log10(share);
  }
  return shares;
}

/// Colours over frequency and height, where the curves would be too many.
Plot antenna_colour_plot(const Lattice& lattice, const std::string& s11_label) {
  return {{"s11_db", "efficiency"},
          [match = plan_chart(lattice, s11_label),
           efficiency = plan_chart(lattice, efficiency_label)](const PlotData& data) {
            return concatenate(match(data[0]), efficiency(levels_of_shares(data[1])));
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
    return {chart.draw_levels(data[first], s11_label).front(),
            chart.draw_levels(levels_of_shares(data[first + 1]), efficiency_label).front(),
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
            add_limit(figure[0], usual_s11_limit, "-10 dB");
            figure[0].y.range.high = 0;
            return figure;
          }};
}

}  // namespace creepwave::cli
