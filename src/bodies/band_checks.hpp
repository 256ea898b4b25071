#pragma once

#include "bodies/shape.hpp"
#include "numeric/adaptive_sweep.hpp"

namespace creepwave {

/// No resonance of the body is narrower, in Hz. One within a region has its share Im n / Re n of
/// the frequency, and a wave that is bound to the surface has at least that share of a creeping
/// wave's Im nu. Zero if a region has no loss. Layers on a core that is not a conductor are passed
/// over while they are together thinner than `thin` radians.
double least_resonance_width(const BodyShape& body, double frequency, double thin = 0);

/// Those resonances, and the kinks in tables of measured values, which the nodes must give to a
/// relative `most_change`. The other materials are analytic. The body must outlive them.
BandHazards hazards_of(const BodyShape& body, double most_change, double thin = 0);

}  // namespace creepwave
