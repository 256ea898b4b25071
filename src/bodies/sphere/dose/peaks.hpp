#pragma once

#include "bodies/sphere/dose/means.hpp"

namespace creepwave::sphere {

/// The tops of the hills that could be the highest, each to within the share `slack` of its value.
std::vector<Stance> search_peaks(const Means& means, double slack, int threads);

}  // namespace creepwave::sphere
