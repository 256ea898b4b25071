#pragma once

#include <vector>

#include "plot/axis.hpp"

namespace creepwave::cli {

/// Polar cuts, or a map where both angles have many values. `slower` are the axes before theta's.
Plot pattern_plot(const std::vector<Axis>& slower, const text::Sequence& thetas,
                  const text::Sequence& phis);

}  // namespace creepwave::cli
