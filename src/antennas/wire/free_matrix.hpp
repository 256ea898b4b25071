#pragma once

#include "antennas/wire/mesh.hpp"
#include "numeric/symmetric_matrix.hpp"

namespace creepwave {

// Galerkin's matrices, as R - iX over 377 ohm.

/// Of bare, perfect wires in the unbounded medium.
ComplexMatrix free_matrix(const WireMesh& mesh, const Surroundings& surroundings, int threads);

/// The same, of which it keeps one triangle.
SymmetricMatrix<Complex> free_triangle(const WireMesh& mesh, const Surroundings& surroundings,
                                       int threads);

/// What the metal, the loads and the connections add.
std::vector<MatrixEntry> load_entries(const WireMesh& mesh, double frequency);

}  // namespace creepwave
