#pragma once

#include <string>
#include <vector>

#include "inputs/observers.hpp"
#include "inputs/setting.hpp"
#include "plot/chart.hpp"

namespace creepwave::cli {

/// With no more values than this, an axis is better shown as a family of curves.
inline constexpr std::size_t most_in_a_family = 8;

/// A source that a picture marks. A point or an antenna is a line source at the height `z`.
struct MarkedSource {
  Source source;
  double z = 0;
};

/// What a picture shows besides the values.
struct Stage {
  /// Those that vary slower than the observers: the body, the frequency, and any others.
  std::vector<Axis> axes;
  AnyBody body;
  std::vector<MarkedSource> sources;
};

using Draw = std::function<Figure(const std::vector<double>& levels)>;

/// About the origin.
void outline_circle(Panel& panel, double radius);
/// Adds a circle for each interface to a map whose unit of length is `metres`.
void outline_interfaces(Panel& panel, const AnyBody& body, double metres);

/// A colour chart if two axes are long, and otherwise curves.
Draw plan_chart(const Lattice& lattice, const std::string& label);

/// The axes that the observers vary along: a grid's two, or one for a table.
std::vector<Axis> observer_axes(const Observers& observers);

/// Where the interfaces cross the axis `along` of a grid whose other axis has one value, in metres.
std::vector<double> interfaces_along(const AnyBody& body, const Observers& observers,
                                     std::size_t along);

/// `column` ends in "db" or "dbm", or is a power-like quantity that is drawn in decibels.
Plot plot_of_levels(const std::string& column, const Draw& draw);

/// Picks curves, a map or coloured dots for such a column, by the shape of the run.
Plot field_plot(const Stage& stage, const Observers& observers, const std::string& column,
                const std::string& label);

}  // namespace creepwave::cli
