#pragma once

#include <span>

#include "analysis/chebyshev_band.hpp"
#include "creepwave/body.hpp"

namespace creepwave {

/// No resonance of the body is narrower, in Hz. One within a region has its share Im n / Re n of
/// the frequency, and a wave that is bound to the surface has at least that share of a creeping
/// wave's Im nu. Zero if a region has no loss. Layers on a core that is not a conductor are passed
/// over while they are together thinner than `thin` radians.
double least_resonance_width(const Cylinder& body, double frequency, double thin = 0);

/// Whether the band's nodes give each material at `frequencies`, to a relative `most_change`. A
/// table of measured values has kinks, which they need not see.
bool has_smooth_materials(const Cylinder& body, const ChebyshevBand& band,
                          std::span<const double> frequencies, double most_change);

}  // namespace creepwave
