#pragma once

#include <span>

#include "creepwave/body.hpp"
#include "numeric/chebyshev_band.hpp"

namespace creepwave {

/// No resonance of the body is narrower, in Hz. One within a region has its share Im n / Re n of
/// the frequency, and a wave that is bound to the surface has at least that share of a creeping
/// wave's Im nu. Zero if a region has no loss. Layers on a core that is not a conductor are passed
/// over while they are together thinner than `thin` radians.
double least_resonance_width(const Cylinder& body, double frequency, double thin = 0);

/// Whether the band's nodes give each table of measured values at `frequencies`, to a relative
/// `most_change`. It has kinks, which they need not see; the other materials are analytic.
bool has_smooth_materials(const Cylinder& body, const ChebyshevBand& band,
                          std::span<const double> frequencies, double most_change);

}  // namespace creepwave
