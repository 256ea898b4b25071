#pragma once

#include "analysis/pulse_figures.hpp"
#include "creepwave/pulse.hpp"

namespace creepwave {

/// What the samples at the offsets of `nodes` cannot show of the body, for antennas of which the
/// lower is at `rho`.
Unseen unseen_between(const Cylinder& body, const PulseBand& band, const ChebyshevBand& nodes,
                      double rho);

}  // namespace creepwave
