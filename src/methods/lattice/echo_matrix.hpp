#pragma once

#include <span>
#include <vector>

#include "methods/lattice/mode_lattice.hpp"

namespace creepwave {

/// The E along each of `observers` that the body sends back from a UnitDipole along each of
/// `sources`, with the observers varying fastest. All are electric, and in the air.
std::vector<Complex> echo_matrix(const ModeLattice& lattice,
                                 std::span<const CurrentElement> observers,
                                 std::span<const CurrentElement> sources, int threads);

/// About what that takes on one core.
double echo_seconds(const ModeLattice& lattice, std::span<const CurrentElement> observers,
                    std::span<const CurrentElement> sources);

}  // namespace creepwave
