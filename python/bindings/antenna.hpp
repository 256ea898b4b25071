#pragma once

#include "creepwave/antenna.hpp"

namespace creepwave::python {

/// The same antenna, moved along rho.
AnyAntenna at_radius(AnyAntenna antenna, double rho);

}  // namespace creepwave::python
