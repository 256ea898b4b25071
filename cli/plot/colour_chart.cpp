#include "plot/colour_chart.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <iterator>
#include <numbers>
#include <optional>
#include <utility>

namespace creepwave::cli {
namespace {

constexpr std::size_t image_side = 700;
constexpr double degree = std::numbers::pi / 180;

/// Finds the nearest of an axis's values, which may be uneven and in any order.
class Cells {
 public:
  explicit Cells(const std::vector<double>& values) {
    for (const double value : values) {
      sorted_.emplace_back(value, sorted_.size());
    }
    std::sort(sorted_.begin(), sorted_.end());
    const double lowest = sorted_.front().first;
    const double highest = sorted_.back().first;
    extent_ = {lowest - (sorted_[1].first - lowest) / 2,
               highest + (highest - sorted_[sorted_.size() - 2].first) / 2};
    extent_ = extent_.empty() ? Interval{lowest - 1, highest + 1} : extent_;
  }

  [[nodiscard]] Interval extent() const { return extent_; }

  [[nodiscard]] std::optional<std::size_t> find(double value) const {
    if (value < extent_.low || value > extent_.high) {
      return std::nullopt;
    }
    const auto above = std::partition_point(sorted_.begin() + 1, sorted_.end() - 1,
                                            [&](const auto& cell) { return cell.first < value; });
    const auto below = above - 1;
    return value - below->first < above->first - value ? below->second : above->second;
  }

 private:
  std::vector<std::pair<double, std::size_t>> sorted_;
  Interval extent_;
};

Image sector_bounds(Interval rho, Interval phi) {
  std::vector<double> x;
  std::vector<double> y;
  constexpr int steps = 720;
  for (int step = 0; step <= steps; ++step) {
    const double angle = (phi.low + std::min(phi.length(), 360.0) * step / steps) * degree;
    for (const double radius : {std::max(rho.low, 0.0), rho.high}) {
      x.push_back(radius * std::cos(angle));
      y.push_back(radius * std::sin(angle));
    }
  }
  return {finite_range(x), finite_range(y)};
}

double pixel_centre(Interval range, std::size_t index) {
  return range.low + range.length() * (static_cast<double>(index) + 0.5) / image_side;
}

/// Pixels are even, so a logarithmic axis is drawn as its logarithm.
Axis evenly(Axis axis) {
  if (axis.logarithmic) {
    axis.name = "log10 of " + axis.name;
    for (double& value : axis.values) {
      value = std::log10(value);
    }
  }
  return axis;
}

}  // namespace

ColourChart::ColourChart(const Lattice& lattice, std::size_t first, std::size_t second,
                         Geometry geometry)
    : first_(lattice.axes()[first]),
      second_(lattice.axes()[second]),
      first_stride_(lattice.stride(first)),
      second_stride_(lattice.stride(second)),
      geometry_(geometry) {
  if (geometry == Geometry::plain) {
    first_ = evenly(first_);
    second_ = evenly(second_);
  }
  std::vector<std::size_t> others;
  for (std::size_t axis = 0; axis < lattice.axes().size(); ++axis) {
    if (axis != first && axis != second) {
      others.push_back(axis);
    }
  }
  panels_ = lattice.slices(others, most_panels, "maps");
}

Figure ColourChart::draw(const std::vector<double>& values, const std::string& label) const {
  const bool polar = geometry_ == Geometry::polar;
  const Cells first(first_.values);
  const Cells second(second_.values);
  Image blank = polar ? sector_bounds(first.extent(), second.extent())
                      : Image{first.extent(), second.extent()};
  blank.side = image_side;
  blank.pixels.assign(image_side * image_side, NAN);

  Figure figure;
  for (const Slice& slice : panels_) {
    std::vector<double> levels;  // a scale for each panel, since Ez and Hz differ in unit
    for (std::size_t i = 0; i < first_.size(); ++i) {
      for (std::size_t j = 0; j < second_.size(); ++j) {
        levels.push_back(values[slice.offset + i * first_stride_ + j * second_stride_]);
      }
    }
    figure.push_back({.title = slice.title,
                      .x = {polar ? Axis{"x", first_.unit}.label() : first_.label(), false, blank.x,
                            !polar && first_.is_angle()},
                      .y = {polar ? Axis{"y", first_.unit}.label() : second_.label(), false,
                            blank.y, !polar && second_.is_angle()},
                      .colour = colour_scale(levels, label),
                      .is_map = geometry_ != Geometry::plain,
                      .image = blank});
  }
  for (std::size_t pixel = 0; pixel < blank.pixels.size(); ++pixel) {
    const double x = pixel_centre(blank.x, pixel % image_side);
    const double y = pixel_centre(blank.y, pixel / image_side);
    const double turned = std::atan2(y, x) / degree - second.extent().low;
    const double phi = second.extent().low + turned - 360 * std::floor(turned / 360);
    const std::optional<std::size_t> i = first.find(polar ? std::hypot(x, y) : x);
    const std::optional<std::size_t> j = second.find(polar ? phi : y);
    for (std::size_t k = 0; i && j && k < figure.size(); ++k) {
      const double level = values[panels_[k].offset + *i * first_stride_ + *j * second_stride_];
      figure[k].image.pixels[pixel] = static_cast<float>(level);
    }
  }
  return figure;
}

Scale colour_scale(const std::vector<double>& levels, const std::string& label) {
  constexpr double depth = 180;
  constexpr double outlying = 10;
  std::vector<double> shown;
  std::ranges::copy_if(levels, std::back_inserter(shown),
                       [](double level) { return std::isfinite(level); });
  if (shown.empty()) {
    return {label, false, {-1, 1}};
  }
  // The few points beside a source, or in a null, would otherwise take most of the colours.
  const auto end_of = [&shown](std::size_t share, auto order) {
    const auto nth = shown.begin() + static_cast<std::ptrdiff_t>(shown.size() / share);
    std::ranges::nth_element(shown, nth, order);
    const double extreme = *std::min_element(shown.begin(), nth + 1, order);
    return std::abs(extreme - *nth) > outlying ? *nth : extreme;
  };
  const double top = std::floor(end_of(1000, std::greater<>())) + 1;
  std::erase_if(shown, [top](double level) { return level < top - depth; });
  return {label, false, {std::floor(end_of(100, std::less<>())), top}};
}

}  // namespace creepwave::cli
