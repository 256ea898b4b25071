#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "plot/chart.hpp"

namespace creepwave::cli {

/// With more frequencies than this, curves say more than bars.
inline constexpr std::size_t most_bars_in_a_group = 4;

/// Level bars, each with its value beside it, for the names of a lattice's last axis. An axis that
/// prefers panels gets them, and the values of the others are grouped under each name.
class BarChart {
 public:
  /// Throws InputError if the panels or the bars of a group would be too many.
  explicit BarChart(const Lattice& lattice);

  [[nodiscard]] Figure draw(const std::vector<double>& values, const std::string& label) const;

 private:
  std::vector<std::string> names_;
  std::vector<Slice> panels_;
  std::vector<Slice> group_;
};

}  // namespace creepwave::cli
