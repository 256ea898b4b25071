#include "commands/pattern_plot.hpp"

#include <algorithm>
#include <cmath>

#include "commands/field_plot.hpp"
#include "plot/polar.hpp"

namespace creepwave::cli {
namespace {

constexpr auto gain_label = "Gain (dBi)";

/// Two cuts in theta on opposite sides make one disc. Phi varies fastest among the curves.
void join_halves(Figure& figure) {
  for (Panel& panel : figure) {
    for (std::size_t i = 1; i < panel.curves.size(); i += 2) {
      for (double& degrees : panel.curves[i].x) {
        degrees = 360 - degrees;
      }
    }
  }
}

}  // namespace

Plot pattern_plot(const std::vector<Axis>& slower, const text::Sequence& thetas,
                  const text::Sequence& phis) {
  Axis theta = angle_axis(thetas);
  theta.name = "theta";
  const Axis phi = angle_axis(phis);
  std::vector<Axis> axes = concatenate(slower, {theta, phi});
  const Lattice lattice(axes);
  const std::size_t along = lattice.longest_axis();
  const auto long_axes = std::ranges::count_if(
      axes, [](const Axis& axis) { return axis.values.size() > most_curves / 2; });
  if (long_axes > 1 || along < slower.size() || axes[along].size() == 1) {
    return {{"gain_dbi"}, [draw = plan_chart(lattice, gain_label)](const PlotData& data) {
              return draw(data[0]);
            }};
  }
  // A single cut has room for its two polarisations.
  std::vector<std::string> columns{"gain_dbi"};
  if (lattice.stride(0) * axes[0].size() == axes[along].size()) {
    columns = {"gain_dbi", "gain_theta_dbi", "gain_phi_dbi"};
    axes.insert(axes.begin(), {.name = "part", .names = {"total", "along theta", "along phi"}});
  }
  const bool upright = along == slower.size();
  const bool opposite =
      upright && phi.size() == 2 && std::abs(phi.values[1] - phi.values[0]) == 180;
  return {columns, [chart = CurveChart(Lattice(axes)), upright, opposite](const PlotData& data) {
            std::vector<double> levels;
            for (const std::vector<double>& column : data) {
              levels.insert(levels.end(), column.begin(), column.end());
            }
            Figure figure = in_polar(chart.draw_levels(levels, gain_label),
                                     upright ? Polar::from_top : Polar::from_right);
            if (opposite) {
              join_halves(figure);
            }
            // Often one polarisation is all of the total, and would hide it.
            for (std::size_t part = 1; part < data.size(); ++part) {
              figure.front().curves[part].style = Curve::Style::dashed;
            }
            return figure;
          }};
}

}  // namespace creepwave::cli
