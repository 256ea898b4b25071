#pragma once

#include <string>
#include <string_view>

#include "plot/figure.hpp"
#include "plot/style.hpp"

namespace creepwave::cli {

/// The commands that choose a format, for a picture of a size in pixels. `zoom` enlarges its
/// lettering and lines.
std::string gnuplot_terminal(std::string_view format, double width = 100, double height = 100,
                             double zoom = 1);

/// The gnuplot commands, data included, that write `figure` to standard output.
/// `format` is png, svg or pdf.
std::string gnuplot_script(Figure figure, std::string_view format, const PlotStyle& style);

}  // namespace creepwave::cli
