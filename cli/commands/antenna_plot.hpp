#pragma once

#include <vector>

#include "plot/axis.hpp"

namespace creepwave::cli {

/// S11, the efficiency, R and X beside the body and in free space, for a port of `z0` ohms. The
/// second of `axes` is the frequency.
Plot antenna_plot(const std::vector<Axis>& axes, double z0);

}  // namespace creepwave::cli
