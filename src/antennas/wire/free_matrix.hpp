#pragma once

#include "antennas/wire/mesh.hpp"

namespace creepwave {

// Galerkin's matrices, as R - iX over 377 ohm.

/// Of perfect wires in free space.
ComplexMatrix free_matrix(const WireMesh& mesh, double frequency, int threads);

/// What the metal and the loads add; empty if there are none.
ComplexMatrix load_matrix(const WireMesh& mesh, double frequency);

}  // namespace creepwave
