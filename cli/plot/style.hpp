#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "options/arguments.hpp"
#include "plot/figure.hpp"

namespace creepwave::cli {

/// What the user has chosen for a picture. All else suits its data.
struct PlotStyle {
  struct Range {
    std::optional<double> low;
    std::optional<double> high;
  };
  /// Of the values shown: one for all panels, or one for each.
  std::vector<Range> ranges = {};
  std::string title = {};
  /// In pixels, of which a PDF has 100 to the inch; or 0.
  std::size_t width = 0;
  std::size_t height = 0;
};

/// --plot-range, --plot-title and --plot-size.
std::vector<OptionSpec> plot_options();

/// Warns if they are typed with no --plot.
PlotStyle read_plot_style(const Arguments& arguments);

void apply_ranges(const PlotStyle& style, Figure& figure);

}  // namespace creepwave::cli
