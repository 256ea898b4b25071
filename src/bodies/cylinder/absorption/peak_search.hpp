#pragma once

#include <vector>

#include "bodies/cylinder/absorption/averager.hpp"

namespace creepwave {

/// The highest means of the map, the highest first: each local peak that might be the best. Each is
/// below its peak by no more than `slack` of itself.
std::vector<MeasuredMean> search_peaks(Averager& averager, const Tissue& tissue, double slack);

}  // namespace creepwave
