#include "plot/style.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "output/messages.hpp"
#include "plot/axis.hpp"
#include "text/number.hpp"
#include "text/quantity.hpp"
#include "text/words.hpp"

namespace creepwave::cli {
namespace {

std::optional<double> parse_range_end(std::string_view text) {
  constexpr double largest = 1e30;  // pixels are floats
  if (text.empty()) {
    return std::nullopt;
  }
  const std::size_t digits = text::number_length(text);
  const std::string unit = text::lower(text::trim(text.substr(digits)));
  const double value = text::to_real(text.substr(0, digits)).value_or(NAN);
  if (!(std::abs(value) <= largest) ||
      !(unit.empty() || unit == "db" || unit == "dbi" || unit == "dbm")) {
    throw InputError(fmt::format("{} is not a number in the plot's own unit; write as in -80:0",
                                 text::quote(text)));
  }
  return value;
}

std::vector<PlotStyle::Range> parse_plot_ranges(std::string_view given) {
  const std::string plain = text::plain_characters(given);
  std::vector<PlotStyle::Range> ranges;
  for (const std::string_view part : text::split(plain, ',')) {
    const std::vector<std::string_view> ends = text::split(part, ':');
    if (ends.size() != 2) {
      throw InputError(fmt::format("{} is not a range; write LOW:HIGH, as in -80:0, -80: or :0",
                                   text::quote(part)));
    }
    const PlotStyle::Range range{parse_range_end(ends[0]), parse_range_end(ends[1])};
    if (range.low && range.high && !(*range.low < *range.high)) {
      throw InputError(fmt::format("{} does not rise; write LOW:HIGH", text::quote(part)));
    }
    ranges.push_back(range);
  }
  return ranges;
}

std::size_t parse_plot_side(std::string_view text) {
  constexpr double pixels_per_metre = 100 / 0.0254;
  const std::optional<double> number = text::to_real(text);
  const double pixels = std::round(
      number ? *number
             : text::parse_quantity(text, text::Dimension::length).value * pixels_per_metre);
  if (!(pixels >= 200 && pixels <= 8000)) {
    throw InputError(
        fmt::format("{} is not from 200 to 8000 pixels, or 5.1cm to 2m", text::quote(text)));
  }
  return static_cast<std::size_t>(pixels);
}

std::pair<std::size_t, std::size_t> parse_plot_size(std::string_view given) {
  const std::string plain = text::replace_all(
      text::replace_all(text::replace_all(text::lower(given), "px", ""), "×", "x"), ",", "x");
  const std::vector<std::string_view> sides = text::split(plain, 'x');
  if (sides.size() != 2) {
    throw InputError(fmt::format(
        "{} is not a size; write WIDTHxHEIGHT, as in 1200x800 or 18cmx12cm", text::quote(given)));
  }
  return {parse_plot_side(sides[0]), parse_plot_side(sides[1])};
}

Scale& value_scale(Panel& panel) {
  if (!panel.colour.label.empty()) {
    return panel.colour;
  }
  return panel.y.names.empty() ? panel.y : panel.x;
}

void apply_range(const PlotStyle::Range& wanted, Panel& panel) {
  if (!wanted.low && !wanted.high) {
    return;
  }
  Scale& scale = value_scale(panel);
  Interval own = scale.range;
  if (own.empty()) {
    std::vector<double> values;
    for (const Curve& curve : panel.curves) {
      values.insert(values.end(), curve.y.begin(), curve.y.end());
    }
    own = finite_range(values);
    own = own.empty() ? Interval{0, 1} : own;
  }
  Interval range{wanted.low.value_or(own.low), wanted.high.value_or(own.high)};
  if (range.empty()) {  // the one end given lies beyond the data
    const double length =
        std::max(own.length(), std::abs(wanted.low ? range.low : range.high) / 10);
    range = wanted.low ? Interval{range.low, range.low + length}
                       : Interval{range.high - length, range.high};
  }
  scale.range = range;
  scale.logarithmic = scale.logarithmic && range.low > 0;
}

}  // namespace

std::vector<OptionSpec> plot_options() {
  return {{"plot-range", "LOW:HIGH",
           "The values that the plot spans, such as -80:0. An end may be left out. Give a list "
           "for a range in each panel"},
          {"plot-title", "TEXT", "The plot's title"},
          {"plot-size", "WIDTHxHEIGHT", "In pixels, such as 1200x800, or as 18cmx12cm"}};
}

PlotStyle read_plot_style(const Arguments& arguments) {
  constexpr std::size_t longest_title = 300;
  PlotStyle style;
  if (arguments.has("plot-range")) {
    style.ranges = arguments.read("plot-range", parse_plot_ranges);
  }
  if (arguments.has("plot-title")) {
    style.title = arguments.text("plot-title");
    if (text::printable(style.title).size() > longest_title) {
      arguments.refuse("plot-title", "it is over 300 bytes long; shorten it");
    }
  }
  if (arguments.has("plot-size")) {
    std::tie(style.width, style.height) = arguments.read("plot-size", parse_plot_size);
  }
  for (const OptionSpec& option : plot_options()) {
    const std::string typed = fmt::format("--{}", option.name);
    if (!arguments.has("plot") && !arguments.has("save-config") && arguments.has(option.name) &&
        arguments.origin(option.name) == typed) {
      warn(typed + " does nothing without --plot FILE");
    }
  }
  return style;
}

void apply_ranges(const PlotStyle& style, Figure& figure) {
  const std::vector<PlotStyle::Range>& ranges = style.ranges;
  if (ranges.size() > 1 && ranges.size() != figure.size()) {
    warn(fmt::format("--plot-range has {} ranges, and the plot has {} panel{}", ranges.size(),
                     figure.size(), figure.size() == 1 ? "" : "s"));
    release_warnings();
  }
  for (std::size_t i = 0; i < figure.size(); ++i) {
    if (ranges.size() == 1 || i < ranges.size()) {
      apply_range(ranges[ranges.size() == 1 ? 0 : i], figure[i]);
    }
  }
}

}  // namespace creepwave::cli
