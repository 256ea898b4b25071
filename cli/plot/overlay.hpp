#pragma once

#include <string>

#include "plot/figure.hpp"

namespace creepwave::cli {

// All are in the units of the panel's axes. A title goes in the legend.

/// A red dot, for a source or a peak.
void add_marker(Panel& panel, double x, double y, const std::string& title);

/// The outline of a rectangle. Those of different `colour` can be told apart.
void add_box(Panel& panel, Interval x, Interval y, const std::string& title,
             std::size_t colour = 0);

/// A thin upright line, for an interface, if `x` is in view.
void add_upright(Panel& panel, double x);

/// Adds the curves of `other`, the same chart of other values, as dashes. The panel grows to show
/// them, and they are drawn once if they are all the same.
void add_comparison(Panel& panel, const std::string& title, const Panel& other,
                    const std::string& other_title);

/// A dashed level line. The panel grows to show it.
void add_level(Panel& panel, double y, const std::string& title);

/// A limit on the panel's values, in red: a level line among curves, or a contour over colours.
/// Where the colours do not cross it, the panel's title names it.
void add_limit(Panel& panel, double value, const std::string& title);

}  // namespace creepwave::cli
