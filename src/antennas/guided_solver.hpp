#pragma once

#include <span>

#include "numeric/dense.hpp"

namespace creepwave {

/// What a few systems have shown of those between them.
struct SolverGuide {
  /// Orthonormal columns that span the real and imaginary parts of their solutions.
  RealMatrix basis;
  /// Of one in their midst.
  Factors factors;

  /// Only the first `size` unknowns count.
  SolverGuide(std::span<const ComplexColumn> solutions, Eigen::Index size, Factors middle);
};

/// Galerkin's solution in a guide's basis, which holds the resonances, and then one correction by
/// its factors. It takes N^2 steps for each column of the basis, where factors would take N^3.
class GuidedSolver {
 public:
  /// For the leading block of a symmetric matrix. The guide must outlive it.
  GuidedSolver(const ComplexMatrix& matrix, const SolverGuide& guide);

  struct Solved {
    ComplexColumn solution;
    /// The size of the correction over that of the solution.
    double correction;
  };
  /// As Factors::solve.
  [[nodiscard]] Solved solve(const ComplexColumn& side) const;

 private:
  const SolverGuide& guide_;
  /// The matrix times the basis.
  ComplexMatrix images_;
  Factors reduced_;
};

}  // namespace creepwave
