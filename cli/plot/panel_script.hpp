#pragma once

#include <string>

#include "plot/figure.hpp"

namespace creepwave::cli {

/// The room that a panel has, in pixels at the usual size of lettering.
struct Room {
  double width = 0;
  double height = 0;

  /// How many letters fit across it.
  [[nodiscard]] std::size_t letters() const;
};

/// The gnuplot commands, data included, that draw one panel.
std::string panel_script(const Panel& panel, Room room);

}  // namespace creepwave::cli
