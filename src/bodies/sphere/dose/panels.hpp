#pragma once

#include "bodies/sphere/dose/scene.hpp"

namespace creepwave::sphere {

/// Radii within one region, with Gauss's nodes. That of a surface has no thickness, and one node.
struct Panel {
  std::size_t region;
  double low;
  double high;
  std::vector<double> radii;

  Panel(std::size_t own_region, double own_low, double own_high, std::size_t nodes);
};

inline constexpr std::size_t most_panel_nodes = 8;

/// Over the tissue that absorbs, from the outside in. A density's interpolant on them is good to
/// about exp(-`log_accuracy`) of its largest, and they leave out what is far below that.
std::vector<Panel> panels_for(const Scene& scene, double log_accuracy);

}  // namespace creepwave::sphere
