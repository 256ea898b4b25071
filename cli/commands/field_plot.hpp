#pragma once

#include <string>
#include <vector>

#include "inputs/observers.hpp"
#include "inputs/setting.hpp"
#include "plot/chart.hpp"

namespace creepwave::cli {

/// What a picture shows besides the values.
struct Stage {
  /// Those that vary slower than the observers: the body, the frequency, and any others.
  std::vector<Axis> axes;
  Cylinder body;
  Source source;
};

using Draw = std::function<Figure(const std::vector<double>& levels)>;

/// A colour chart if two axes are long, and otherwise curves.
Draw plan_chart(const Lattice& lattice, const std::string& label);

/// The axes that the observers vary along: a grid's two, or one for a table.
std::vector<Axis> observer_axes(const Observers& observers);

/// Picks curves, a map or coloured dots by the shape of the run. `column` ends in "db", or is a
/// power-like quantity that is drawn in decibels.
Plot field_plot(const Stage& stage, const Observers& observers, const std::string& column,
                const std::string& label);

}  // namespace creepwave::cli
