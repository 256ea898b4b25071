#pragma once

#include <string>
#include <string_view>

#include "plot/figure.hpp"

namespace creepwave::cli {

/// The commands that choose a format, for a picture of a size in pixels.
std::string gnuplot_terminal(std::string_view format, std::size_t width = 100,
                             std::size_t height = 100);

/// The gnuplot commands, data included, that write `figure` to standard output.
/// `format` is png, svg or pdf.
std::string gnuplot_script(const Figure& figure, std::string_view format);

}  // namespace creepwave::cli
