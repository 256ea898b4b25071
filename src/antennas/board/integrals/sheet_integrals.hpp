#pragma once

#include <Eigen/SparseCore>

#include "antennas/board/integrals/unknowns.hpp"

namespace creepwave::board {

/// Each current's mean along each gap: by current, and then by gap.
RealMatrix gap_currents(const Layout& layout, const Unknowns& unknowns);

/// The integrals of the currents' products for one of Layout::loss_terms.
Eigen::SparseMatrix<double> loss_matrix(const Layout& layout, const Unknowns& unknowns,
                                        std::size_t term);

}  // namespace creepwave::board
