#pragma once

#include <array>

#include "creepwave/antenna.hpp"
#include "network/ports.hpp"

namespace creepwave {

/// With both ports conjugately matched at once. It has no efficiencies.
Link matched_link(const ImpedanceMatrix& impedances);

/// The gain of that, were each resistance no less than `least`.
double matched_gain(const ImpedanceMatrix& impedances, std::array<double, 2> least);

/// A tuned antenna's port is matched to that antenna alone, and any other has `z0` ohms.
TwoPort two_port_of(const ImpedanceMatrix& impedances, std::array<bool, 2> is_tuned, double z0);

}  // namespace creepwave
