#pragma once

// Eigen's products and factors take long to compile, so only numeric/eigen instantiates them.

#include <Eigen/Core>
#include <memory>

namespace creepwave {

using RealMatrix = Eigen::MatrixXd;
using ComplexMatrix = Eigen::MatrixXcd;
using ComplexColumn = Eigen::VectorXcd;

// No digit of a result depends on `threads`.

ComplexMatrix product(const ComplexMatrix& a, const RealMatrix& b, int threads = 1);
ComplexMatrix product(const RealMatrix& a, const ComplexMatrix& b, int threads = 1);
ComplexMatrix product(const ComplexMatrix& a, const ComplexMatrix& b, int threads = 1);
ComplexColumn product(const ComplexMatrix& a, const ComplexColumn& b);

/// The LU factors of a square matrix. Cheap to copy.
class Factors {
 public:
  Factors() = default;
  explicit Factors(const ComplexMatrix& matrix, int threads = 1);

  /// The matrix may be the leading block of a larger system, whose other unknowns are then 0.
  [[nodiscard]] ComplexMatrix solve(const ComplexMatrix& sides, int threads = 1) const;

 private:
  class State;
  std::shared_ptr<const State> state_;
};

}  // namespace creepwave
