#pragma once

#include <span>
#include <vector>

#include "bodies/cylinder/sources/currents.hpp"
#include "bodies/radiation_matrix.hpp"

namespace creepwave {

/// For several sets of `moments` on the same electric elements in the air.
RadiationMatrix radiated_by_currents(const TunedCylinder& body,
                                     std::span<const CurrentElement> elements,
                                     std::span<const std::vector<Complex>> moments,
                                     double tolerance);

}  // namespace creepwave
