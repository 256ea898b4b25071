#pragma once

// Eigen's products and factors take long to compile, so only numeric/eigen instantiates them.

#include <Eigen/Core>
#include <functional>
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

/// A matrix, or a block of one.
using RealBlockOf = Eigen::Ref<const RealMatrix>;

RealMatrix real_product(const RealBlockOf& a, const RealBlockOf& b, int threads = 1);
/// Of each column of `a` with each of `b`.
RealMatrix inner_products(const RealBlockOf& a, const RealBlockOf& b, int threads = 1);

/// The LU factors of a square matrix, real or complex. Cheap to copy.
template <class T>
class FactorsOf {
 public:
  using Matrix = Eigen::MatrixX<T>;
  using Fill = std::function<void(Eigen::Map<Matrix>)>;

  FactorsOf() = default;
  explicit FactorsOf(const Matrix& matrix, int threads = 1);
  /// With no copy: `fill` writes the matrix where its factors will be.
  FactorsOf(Eigen::Index rows, const Fill& fill, int threads);

  /// The matrix may be the leading block of a larger system, whose other unknowns are then 0.
  [[nodiscard]] Matrix solve(const Matrix& sides, int threads = 1) const;

 private:
  class State;
  std::shared_ptr<const State> state_;
};

using Factors = FactorsOf<std::complex<double>>;

}  // namespace creepwave
