#include "plot/overlay.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <utility>

namespace creepwave::cli {
namespace {

constexpr std::size_t black = 6;

/// Marching squares over the pixels' centres. NaN parts the pieces.
void trace_contour(const Image& image, double value, Curve& curve) {
  constexpr std::array<std::array<std::size_t, 2>, 5> corners{
      {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}}};
  const auto place = [&](Interval range, std::size_t pixel, double offset) {
    return range.low + range.length() * (static_cast<double>(pixel) + 0.5 + offset) /
                           static_cast<double>(image.side);
  };
  for (std::size_t j = 0; j + 1 < image.side; ++j) {
    for (std::size_t i = 0; i + 1 < image.side; ++i) {
      const std::size_t before = curve.x.size();
      for (std::size_t k = 0; k < 4; ++k) {
        const auto [x0, y0] = corners[k];
        const auto [x1, y1] = corners[k + 1];
        const double from = image.pixels[(j + y0) * image.side + i + x0] - value;
        const double to = image.pixels[(j + y1) * image.side + i + x1] - value;
        if (std::isfinite(from - to) && (from < 0) != (to < 0)) {
          const auto between = [share = from / (from - to)](std::size_t a, std::size_t b) {
            return std::lerp(static_cast<double>(a), static_cast<double>(b), share);
          };
          curve.x.push_back(place(image.x, i, between(x0, x1)));
          curve.y.push_back(place(image.y, j, between(y0, y1)));
        }
      }
      if (curve.x.size() > before) {
        curve.x.push_back(NAN);
        curve.y.push_back(NAN);
      }
    }
  }
}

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

void add_limit(Panel& panel, double value, const std::string& title) {
  if (panel.colour.label.empty()) {
    add_level(panel, value, title);
    // Black dashes may already stand for a comparison.
    panel.curves.back().style = Curve::Style::box;
    panel.curves.back().colour = 0;
    return;
  }
  Curve contour{title, Curve::Style::box};
  trace_contour(panel.image, value, contour);
  if (contour.x.empty()) {
    panel.title += "; " + title;
  } else {
    panel.curves.push_back(std::move(contour));
  }
}

}  // namespace creepwave::cli
