#include "plot/overlay.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

namespace creepwave::cli {
namespace {

constexpr std::size_t black = 6;

}  // namespace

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

void add_comparison(Panel& panel, const std::string& title, const Panel& other,
                    const std::string& other_title) {
  panel.y.logarithmic = panel.y.logarithmic && other.y.range.low > 0;
  // A level curve brings no margin of its own.
  Interval& range = panel.y.range;
  const double margin = panel.y.logarithmic ? 0 : range.length() / 20;
  const bool is_level = other.y.range.length() < margin;
  range = {std::min(range.low, other.y.range.low - (is_level ? margin : 0)),
           std::max(range.high, other.y.range.high + (is_level ? margin : 0))};
  const bool is_family = panel.curves.size() > 1;
  const bool are_alike = std::ranges::all_of(other.curves, [&](const Curve& curve) {
    // To about a pixel.
    return std::ranges::equal(curve.y, other.curves.front().y, [&](double a, double b) {
      return a == b || std::abs(a - b) <= 2e-3 * (panel.y.logarithmic ? a : range.length());
    });
  });
  if (!is_family) {
    panel.curves.front().title = title;
  } else if (!are_alike) {
    panel.title += "; dashed: " + other_title;
  }
  for (Curve curve : std::span(other.curves).first(are_alike ? 1 : other.curves.size())) {
    curve.style = curve.x.size() == 1 ? Curve::Style::rings : Curve::Style::dashed;
    curve.title = are_alike ? other_title : "";
    curve.colour = are_alike ? black : curve.colour;
    panel.curves.push_back(std::move(curve));
  }
}

void add_level(Panel& panel, double y, const std::string& title) {
  if (Interval& range = panel.y.range; !range.empty()) {
    const double margin = range.length() / 20;
    const Interval room =
        panel.y.logarithmic ? Interval{y / 2, 2 * y} : Interval{y - margin, y + margin};
    range = {std::min(range.low, room.low), std::max(range.high, room.high)};
  }
  panel.curves.push_back(
      {title, Curve::Style::dashed, black, {panel.x.range.low, panel.x.range.high}, {y, y}});
}

}  // namespace creepwave::cli
