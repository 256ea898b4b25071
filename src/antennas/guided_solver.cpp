#include "antennas/guided_solver.hpp"

#include <utility>

namespace creepwave {

/// By Gram and Schmidt's method, done twice over.
SolverGuide::SolverGuide(std::span<const ComplexColumn> solutions, Eigen::Index size,
                         Factors middle)
    : basis(size, 2 * static_cast<Eigen::Index>(solutions.size())), factors(std::move(middle)) {
  Eigen::Index count = 0;
  for (const ComplexColumn& solution : solutions) {
    for (const bool real : {true, false}) {
      Eigen::VectorXd rest = solution.head(size).real();
      if (!real) {
        rest = solution.head(size).imag();
      }
      const double whole = rest.norm();
      for (Eigen::Index k = 0; k < 2 * count; ++k) {
        rest -= basis.col(k % count).dot(rest) * basis.col(k % count);
      }
      if (rest.norm() > 1e-9 * whole) {
        basis.col(count++) = rest.normalized();
      }
    }
  }
  basis.conservativeResize(size, count);
}

GuidedSolver::GuidedSolver(const ComplexMatrix& matrix, const SolverGuide& guide)
    : guide_(guide),
      images_(product(ComplexMatrix(matrix.topLeftCorner(guide.basis.rows(), guide.basis.rows())),
                      guide.basis)),
      reduced_(product(ComplexMatrix(images_.transpose()), guide.basis)) {}

GuidedSolver::Solved GuidedSolver::solve(const ComplexColumn& side) const {
  const RealMatrix& basis = guide_.basis;
  const ComplexColumn own = side.head(basis.rows());
  const ComplexColumn shares = reduced_.solve(basis.transpose().lazyProduct(own));
  const ComplexColumn correction = guide_.factors.solve(own - product(images_, shares));
  ComplexColumn solution = ComplexColumn::Zero(side.size());
  solution.head(basis.rows()) = basis.lazyProduct(shares) + correction;
  return {std::move(solution), correction.norm() / shares.norm()};
}

}  // namespace creepwave
