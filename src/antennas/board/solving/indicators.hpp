#pragma once

#include "antennas/board/solving/equations.hpp"
#include "antennas/board/solving/mesh_plan.hpp"

namespace creepwave::board {

/// Where the coarse states fall short of the fine ones, in free space and over the top of the band.
/// `states` are the `fine` and then the coarse, and `mixture` is their reactions with some field.
MeshIndicators indicators_of(const Equations& equations, const RealMatrix& states, Index fine,
                             const ReducedEquations& reduced, const Eigen::VectorXd& mixture);

}  // namespace creepwave::board
