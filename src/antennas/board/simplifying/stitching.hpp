#pragma once

// How far fields reach between two planes that vias stitch together.

#include <span>

#include "antennas/board/simplifying/sight.hpp"

namespace creepwave::board {

/// What lies within `depth` of an opening, and behind none of the vias.
Region reach_from(const Region& opening, double depth, std::span<const Artwork::Barrel> vias,
                  Roughness roughness);

/// Round a port among sparse vias, where each one's own inductance counts. Otherwise nothing.
Region sparse_ground_round(Point2 port, std::span<const Artwork::Barrel> vias, Roughness roughness);

/// The parts of a plate that a disc of this radius reaches without touching a via, if they are open
/// to its edge or to `openings`. Closed ones are never excited.
Region cavities_in(const Region& plate, const Region& openings,
                   std::span<const Artwork::Barrel> vias, double radius);

/// The parts of a plate that such a disc reaches from outside it.
Region outside_fence(const Region& plate, std::span<const Artwork::Barrel> vias, double radius);

}  // namespace creepwave::board
