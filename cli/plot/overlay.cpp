#include "plot/overlay.hpp"

#include <algorithm>

namespace creepwave::cli {

void add_marker(Panel& panel, double x, double y, const std::string& title) {
  panel.curves.push_back({title, Curve::Style::source, 0, {x}, {y}});
}

void add_box(Panel& panel, Interval x, Interval y, const std::string& title, std::size_t colour) {
  panel.curves.push_back({title,
                          Curve::Style::box,
                          colour,
                          {x.low, x.high, x.high, x.low, x.low},
                          {y.low, y.low, y.high, y.high, y.low}});
}

void add_upright(Panel& panel, double x) {
  if (x > panel.x.range.low && x < panel.x.range.high) {
    panel.uprights.push_back(x);
  }
}

void add_level(Panel& panel, double y, const std::string& title) {
  if (Interval& range = panel.y.range; !range.empty()) {
    const double margin = range.length() / 20;
    const Interval room =
        panel.y.logarithmic ? Interval{y / 2, 2 * y} : Interval{y - margin, y + margin};
    range = {std::min(range.low, room.low), std::max(range.high, room.high)};
  }
  constexpr std::size_t black = 6;
  panel.curves.push_back(
      {title, Curve::Style::dashed, black, {panel.x.range.low, panel.x.range.high}, {y, y}});
}

}  // namespace creepwave::cli
