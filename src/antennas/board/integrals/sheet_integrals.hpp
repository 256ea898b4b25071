#pragma once

#include <Eigen/SparseCore>

#include "antennas/board/integrals/unknowns.hpp"

namespace creepwave::board {

/// Each current's mean along each gap: by current, and then by gap.
RealMatrix gap_currents(const Layout& layout, const Unknowns& unknowns);

/// The integrals of the currents' products over the cells of one of Layout::conductors.
Eigen::SparseMatrix<double> loss_matrix(const Layout& layout, const Unknowns& unknowns,
                                        std::size_t conductor);

}  // namespace creepwave::board
