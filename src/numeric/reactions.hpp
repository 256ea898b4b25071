#pragma once

// Products of a real matrix and a complex column, which Eigen does not vectorise.

#include <span>

#include "numeric/dense.hpp"

namespace creepwave {

ComplexColumn applied(const RealMatrix& matrix, const ComplexColumn& column);
/// The transpose of the matrix, times the column.
ComplexColumn projected(const RealMatrix& matrix, const ComplexColumn& column);

inline double resistance_for(const RealMatrix& real_part, const ComplexColumn& current) {
  return real_part.size() > 0 ? current.dot(projected(real_part, current)).real() : 0;
}

/// The sum of |a b|, in which no two terms can cancel.
inline double sum_of_sizes(const ComplexColumn& a, const ComplexColumn& b) {
  return (a.cwiseAbs2().array() * b.cwiseAbs2().array()).sqrt().sum();
}

/// The sum of the matrices, each times its weight.
ComplexMatrix blend(std::span<const ComplexMatrix> matrices, std::span<const double> weights);

}  // namespace creepwave
