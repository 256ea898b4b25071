#pragma once

#include <vector>

#include "bodies/cylinder/methods/polar/polar_integral.hpp"
#include "bodies/cylinder/methods/stretch.hpp"

namespace creepwave {

/// An observer in polar coordinates on the unrolled surface, in units of 1 / k0.
struct Bearing {
  double distance;
  /// From the direction of phi toward z.
  double angle;

  Bearing(const TunedCylinder& body, const DipoleObserver& observer);
};

/// The path of the wavenumber k along the surface. Without an inner window it starts as that of
/// AxialPath, and comes back to the real axis past the last pole. There a lossless body's spectrum
/// is exactly reactive, so that a resistance keeps its digits beside any reactance.
std::vector<Stretch> polar_path(const DipoleJob& job, const ObserverLayout& layout,
                                const PolarBand& band);

/// The body down to the first region beyond `deepest` that returns less than exp(-log_accuracy)
/// from the wavenumber `k` on. That becomes its core.
TunedCylinder visible_part(const TunedCylinder& body, Site deepest, double k, double log_accuracy);

}  // namespace creepwave
