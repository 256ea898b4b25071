#pragma once

#include <string>
#include <string_view>

#include "plot/figure.hpp"
#include "plot/style.hpp"

namespace creepwave::cli {

/// Throws InputError unless `format` is png, svg or pdf, and gnuplot is there to draw it.
void check_gnuplot(std::string_view format);

/// The bytes of the picture. gnuplot is given no file name and runs in no shell.
std::string draw_with_gnuplot(Figure figure, std::string_view format, const PlotStyle& style = {});

}  // namespace creepwave::cli
