#include "plot/chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "creepwave/types.hpp"

namespace creepwave::cli {

Lattice::Lattice(std::vector<Axis> axes) : axes_(std::move(axes)) {}

std::size_t Lattice::stride(std::size_t axis) const {
  std::size_t result = 1;
  while (++axis < axes_.size()) {
    result *= axes_[axis].size();
  }
  return result;
}

std::size_t Lattice::longest_axis() const {
  std::size_t longest = 0;
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
    longest = axes_[axis].values.size() >= axes_[longest].values.size() ? axis : longest;
  }
  return longest;
}

std::vector<Slice> Lattice::slices(const std::vector<std::size_t>& chosen, std::size_t most,
                                   std::string_view things) const {
  std::size_t count = 1;
  for (const std::size_t axis : chosen) {
    count *= axes_[axis].size();
  }
  if (count > most) {
    throw InputError(
        fmt::format("this would be {} {}, and a plot holds {}; give fewer values, or draw several",
                    count, things, most));
  }
  std::vector<Slice> result(1);
  for (const std::size_t axis : chosen) {
    std::vector<Slice> finer;
    for (const Slice& slice : result) {
      for (std::size_t i = 0; i < axes_[axis].size(); ++i) {
        finer.push_back(
            {slice.offset + i * stride(axis), join_titles(slice.title, axes_[axis].describe(i))});
      }
    }
    result = std::move(finer);
  }
  return result;
}

std::string join_titles(const std::string& first, const std::string& second) {
  return first + (first.empty() || second.empty() ? "" : ", ") + second;
}

CurveChart::CurveChart(const Lattice& lattice)
    : along_(lattice.axes()[lattice.longest_axis()]),
      stride_(lattice.stride(lattice.longest_axis())) {
  const std::vector<Axis>& axes = lattice.axes();
  const auto varying =
      std::count_if(axes.begin(), axes.end(), [](const Axis& axis) { return axis.size() > 1; });
  std::vector<std::size_t> of_panels;
  std::vector<std::size_t> of_curves;
  for (std::size_t axis = 0; axis < axes.size(); ++axis) {
    if (axis != lattice.longest_axis()) {
      const bool splits = axes[axis].size() == 1 || (axes[axis].prefers_panels && varying > 2);
      (splits ? of_panels : of_curves).push_back(axis);
    }
  }
  panels_ = lattice.slices(of_panels, most_panels, "panels");
  curves_ = lattice.slices(of_curves, most_curves, "curves");
}

Figure CurveChart::draw(const std::vector<double>& values, const Scale& scale) const {
  std::vector<std::size_t> order(along_.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return along_.values[a] < along_.values[b];
  });
  Scale across{along_.label(), along_.logarithmic, finite_range(along_.values), along_.is_angle()};
  if (across.range.empty()) {
    across = {across.label, false, {across.range.low - 1, across.range.low + 1}};
  }
  Figure figure;
  for (const Slice& panel : panels_) {
    figure.push_back({.title = panel.title, .x = across, .y = scale});
    for (const Slice& slice : curves_) {
      Curve curve{.title = slice.title, .colour = figure.back().curves.size()};
      for (const std::size_t i : order) {
        curve.x.push_back(along_.values[i]);
        curve.y.push_back(values[panel.offset + slice.offset + i * stride_]);
      }
      figure.back().curves.push_back(std::move(curve));
    }
  }
  return figure;
}

Figure CurveChart::draw_levels(const std::vector<double>& values, const std::string& label) const {
  constexpr double depth = 300;  // below the floor of the accuracy promise, digits mean nothing
  const Interval range = finite_range(values);
  if (range.low > range.high) {
    return draw(values, {label, false, {-1, 1}});
  }
  const double low = std::max(range.low, range.high - depth);
  const double step = range.high - low > 30 ? 10 : 1;
  return draw(values,
              {label,
               false,
               {step * std::floor(low / step - 0.01), step * std::ceil(range.high / step + 0.01)}});
}

Figure CurveChart::draw_amounts(const std::vector<double>& values, const std::string& label) const {
  constexpr double least_share = 1e-12;
  const Interval range = finite_range(values);
  if (range.empty()) {
    const double only = range.low > range.high ? 0 : range.low;
    const double margin = only == 0 ? 1 : std::abs(only) / 10;
    return draw(values, {label, false, {only - margin, only + margin}});
  }
  if (range.low > 0 && range.high > 50 * range.low) {
    return draw(values,
                {label, true, {std::max(range.low, range.high * least_share) / 2, 2 * range.high}});
  }
  const double margin = range.length() / 20;
  return draw(values, {label, false, {range.low - margin, range.high + margin}});
}

void add_dashed(Figure& figure, const Figure& other) {
  for (std::size_t i = 0; i < figure.size(); ++i) {
    Interval& range = figure[i].y.range;
    if (figure[i].y.logarithmic == other[i].y.logarithmic) {
      range.high = std::max(range.high, other[i].y.range.high);
    }
    for (Curve curve : other[i].curves) {
      curve.title.clear();
      curve.style = curve.x.size() == 1 ? Curve::Style::rings : Curve::Style::dashed;
      figure[i].curves.push_back(std::move(curve));
    }
  }
}

}  // namespace creepwave::cli
