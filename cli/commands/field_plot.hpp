#pragma once

#include <string>
#include <vector>

#include "inputs/observers.hpp"
#include "inputs/setting.hpp"

namespace creepwave::cli {

/// The axes that the observers vary along: a grid's two, or one for a table.
std::vector<Axis> observer_axes(const Observers& observers);

/// Picks curves, a map or coloured dots by the shape of the run. `column` is "db", or a power-like
/// quantity that is drawn in decibels. The plot refers to `setting`, which outlives it.
Plot field_plot(const Setting& setting, const Observers& observers, const std::string& column,
                const std::string& label);

}  // namespace creepwave::cli
