#include "plot/polar.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "creepwave/types.hpp"
#include "plot/axis.hpp"

namespace creepwave::cli {
namespace {

Complex on_disc(Polar polar, double degrees, double radius) {
  const double anticlockwise = polar == Polar::from_top ? 90 - degrees : degrees;
  return std::polar(radius, anticlockwise * std::numbers::pi / 180);
}

void add_point(Curve& curve, Complex place) {
  curve.x.push_back(place.real());
  curve.y.push_back(place.imag());
}

Curve ring(double radius, Curve::Style style) {
  Curve circle{"", style};
  for (int degrees = 0; degrees <= 360; degrees += 2) {
    add_point(circle, on_disc(Polar::from_right, degrees, radius));
  }
  return circle;
}

void add_polar_grid(const Panel& polar, Panel& panel) {
  const Interval range = polar.y.range;
  const double step = round_step(range.length(), 5);
  const bool is_signed = polar.x.range.low < 0;
  for (int degrees = 0; degrees < 360; degrees += 30) {
    Curve spoke{"", Curve::Style::grid, 0, {0}, {0}};
    add_point(spoke, on_disc(polar.polar, degrees, 1));
    panel.curves.push_back(std::move(spoke));
    const Complex place = on_disc(polar.polar, degrees, 1.11);
    const int past_half = is_signed                        ? degrees - 360
                          : polar.polar == Polar::from_top ? 360 - degrees
                                                           : degrees;
    panel.labels.push_back(
        {fmt::format("{}°", degrees > 180 ? past_half : degrees), place.real(), place.imag()});
  }
  for (int count = 0; count <= 5; ++count) {
    const double level = step * (std::floor(range.high / step) - count);
    const double radius = (level - range.low) / range.length();
    if (radius > 0.05) {
      panel.curves.push_back(ring(radius, Curve::Style::grid));
      const Complex place = on_disc(Polar::from_right, 105, radius - 0.04);
      panel.labels.push_back({fmt::format("{:g}", level + 0.0), place.real(), place.imag()});
    }
  }
  panel.curves.push_back(ring(1, Curve::Style::outline));
}

}  // namespace

Figure in_polar(Figure figure, Polar polar) {
  constexpr double depth = 40;
  for (Panel& panel : figure) {
    std::vector<double> levels;
    for (const Curve& curve : panel.curves) {
      levels.insert(levels.end(), curve.y.begin(), curve.y.end());
    }
    const double peak = finite_range(levels).high;
    const double top = std::isfinite(peak) ? 5 * std::ceil(peak / 5) : 0;
    panel.y.range = {top - depth, top};
    panel.polar = polar;
  }
  return figure;
}

Panel unroll_polar(const Panel& panel) {
  constexpr Interval square{-1.2, 1.2};
  Panel result{.title = panel.title,
               .x = {fmt::format("{} against {}", panel.y.label, panel.x.label), false, square},
               .y = {"", false, square},
               .is_map = true,
               .polar = panel.polar};
  add_polar_grid(panel, result);
  for (const Curve& curve : panel.curves) {
    Curve turned{curve.title, curve.style, curve.colour};
    for (std::size_t i = 0; i < curve.x.size(); ++i) {
      // A level below the range goes to the centre, and one above it leaves a gap.
      const double radius = (curve.y[i] - panel.y.range.low) / panel.y.range.length();
      add_point(turned, radius <= 1 ? on_disc(panel.polar, curve.x[i], std::max(radius, 0.0))
                                    : Complex(NAN, NAN));
    }
    result.curves.push_back(std::move(turned));
  }
  return result;
}

}  // namespace creepwave::cli
