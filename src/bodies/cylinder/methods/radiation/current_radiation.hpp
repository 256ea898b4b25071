#pragma once

#include <span>
#include <vector>

#include "bodies/cylinder/sources/currents.hpp"

namespace creepwave {

struct RadiationMatrix {
  /// Hermitian, by rows: the sum of conj(y_k) entry(k, l) y_l is what the currents, each times its
  /// y, radiate together, in the units of radiated_by_dipole.
  std::vector<Complex> entries;
  /// Of the first current's power.
  double rel_err = 0;
};

/// For several sets of `moments` on the same electric elements in the air.
RadiationMatrix radiated_by_currents(const TunedCylinder& body,
                                     std::span<const CurrentElement> elements,
                                     std::span<const std::vector<Complex>> moments,
                                     double tolerance);

}  // namespace creepwave
