#include "numeric/dense.hpp"

#include <Eigen/LU>

namespace creepwave {

/// Each column of complex numbers is one of twice as many reals.
ComplexMatrix product(const ComplexMatrix& a, const RealMatrix& b, int /*threads*/) {
  ComplexMatrix result(a.rows(), b.cols());
  Eigen::Map<RealMatrix>(reinterpret_cast<double*>(result.data()), 2 * a.rows(), b.cols())
      .noalias() = Eigen::Map<const RealMatrix>(reinterpret_cast<const double*>(a.data()),
                                                2 * a.rows(), a.cols()) *
                   b;
  return result;
}

ComplexMatrix product(const RealMatrix& a, const ComplexMatrix& b, int threads) {
  return product(ComplexMatrix(b.transpose()), RealMatrix(a.transpose()), threads).transpose();
}

ComplexMatrix product(const ComplexMatrix& a, const ComplexMatrix& b, int /*threads*/) {
  return a * b;
}

ComplexColumn product(const ComplexMatrix& a, const ComplexColumn& b) { return a * b; }

ComplexMatrix sandwich(const RealMatrix& left, const ComplexMatrix& middle,
                       const RealMatrix& right) {
  return product(ComplexMatrix(product(middle, right).transpose()), left).transpose();
}

struct Factors::State {
  Eigen::PartialPivLU<ComplexMatrix> factors;
};

Factors::Factors(const ComplexMatrix& matrix, int /*threads*/)
    : state_(std::make_shared<const State>(State{Eigen::PartialPivLU<ComplexMatrix>(matrix)})) {}

ComplexMatrix Factors::solve(const ComplexMatrix& sides, int /*threads*/) const {
  const Eigen::Index size = state_->factors.rows();
  ComplexMatrix result = ComplexMatrix::Zero(sides.rows(), sides.cols());
  // One side at a time needs no packing, and there are few.
  for (Eigen::Index c = 0; c < sides.cols(); ++c) {
    const ComplexColumn side = sides.col(c).head(size);
    const ComplexColumn solution = state_->factors.solve(side);
    result.col(c).head(size) = solution;
  }
  return result;
}

}  // namespace creepwave
