#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

namespace creepwave::cli {

struct Interval {
  double low = 0;
  double high = 0;

  [[nodiscard]] bool empty() const { return !(low < high); }
  [[nodiscard]] double length() const { return high - low; }
};

struct Curve {
  enum class Style {
    line,
    dashed,
    dots,
    rings,
    /// Dots coloured by `z`.
    scatter,
    outline,
    source,
    /// From its first point to its second.
    arrow,
  };
  std::string title;
  Style style = Style::line;
  std::size_t colour = 0;
  std::vector<double> x = {};
  std::vector<double> y = {};
  std::vector<double> z = {};
};

/// Square in pixels, with x varying fastest. NaN is left blank.
struct Image {
  Interval x;
  Interval y;
  std::size_t side = 0;
  std::vector<float> pixels = {};
};

struct Scale {
  std::string label;
  bool logarithmic = false;
  /// Left to gnuplot if empty.
  Interval range = {};
};

struct Panel {
  std::string title;
  Scale x = {};
  Scale y = {};
  /// Has a label only where colour shows a value.
  Scale colour = {};
  /// Both axes are lengths, drawn to the same scale unless one is far longer.
  bool is_map = false;
  Image image = {};
  std::vector<Curve> curves = {};
};

/// What to draw, apart from how gnuplot is told.
using Figure = std::vector<Panel>;

/// The values of some columns, in the order of the rows.
using PlotData = std::vector<std::vector<double>>;

struct Plot {
  std::vector<std::string> columns;
  std::function<Figure(const PlotData&)> draw;
};

}  // namespace creepwave::cli
