#pragma once

#include <span>

#include "creepwave/board.hpp"
#include "creepwave/kicad.hpp"
#include "inputs/antenna_setting.hpp"
#include "plot/figure.hpp"

namespace creepwave::cli {

/// A panel for each level: its copper, its ports and loads, what stands on it, and the cells.
Figure mesh_figure(const std::string& name, std::span<const BoardCell> cells);

/// A panel for each layer that has any.
Figure copper_figure(std::span<const CopperLayer> layers);

/// The current on each level of each board. The arguments must outlive it.
Plot current_plot(const Arguments& arguments, const AntennaSetting& setting,
                  const Options& options);

}  // namespace creepwave::cli
