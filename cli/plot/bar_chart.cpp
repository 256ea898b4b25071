#include "plot/bar_chart.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace creepwave::cli {
namespace {

/// For at most five steps. With gnuplot's ten, numbers such as 0.00015 run into each other.
double wide_step(double length) {
  const double decade = std::pow(10, std::floor(std::log10(length)));
  return decade * (length <= 2.5 * decade ? 0.5 : length <= 5 * decade ? 1 : 2);
}

}  // namespace

BarChart::BarChart(const Lattice& lattice) {
  const std::vector<Axis>& axes = lattice.axes();
  for (std::size_t i = 0; i < axes.back().size(); ++i) {
    names_.push_back(axes.back().describe(i));
  }
  std::vector<std::size_t> of_panels;
  std::vector<std::size_t> of_group;
  for (std::size_t axis = 0; axis + 1 < axes.size(); ++axis) {
    (axes[axis].size() == 1 || axes[axis].prefers_panels ? of_panels : of_group).push_back(axis);
  }
  panels_ = lattice.slices(of_panels, most_panels, "panels");
  group_ = lattice.slices(of_group, most_bars_in_a_group, "bars for each name");
}

Figure BarChart::draw(const std::vector<double>& values, const std::string& label) const {
  const auto bars = static_cast<double>(group_.size());
  const double thickness = std::min(0.6, 0.8 / bars);
  Figure figure;
  for (const Slice& slice : panels_) {
    Panel panel{.title = slice.title,
                .y = {.range = {-0.6, static_cast<double>(names_.size()) - 0.4}, .names = names_}};
    std::vector<double> shown{0};
    for (std::size_t k = 0; k < group_.size(); ++k) {
      Curve curve{.title = group_[k].title, .style = Curve::Style::bars, .colour = k};
      for (std::size_t i = 0; i < names_.size(); ++i) {
        curve.x.push_back(values[slice.offset + group_[k].offset + i]);
        curve.y.push_back(static_cast<double>(i) +
                          thickness * (static_cast<double>(k) - (bars - 1) / 2));
        curve.z.push_back(thickness);
      }
      shown.insert(shown.end(), curve.x.begin(), curve.x.end());
      panel.curves.push_back(std::move(curve));
    }
    const Interval range = finite_range(shown);
    constexpr double room_for_numbers = 0.2;
    panel.x = {label,
               false,
               {range.low, range.empty() ? 1 : range.high + room_for_numbers * range.length()}};
    panel.x.step = wide_step(panel.x.range.length());
    figure.push_back(std::move(panel));
  }
  return figure;
}

}  // namespace creepwave::cli
