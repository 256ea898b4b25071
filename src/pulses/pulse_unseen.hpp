#pragma once

#include "bodies/shape.hpp"
#include "creepwave/pulse.hpp"
#include "pulses/pulse_figures.hpp"

namespace creepwave {

/// What the samples at the offsets of `nodes` cannot show of the body, for antennas of which the
/// lower is at `rho`.
Unseen unseen_between(const BodyShape& body, const PulseBand& band, const ChebyshevBand& nodes,
                      double rho);

}  // namespace creepwave
