#include "numeric/reactions.hpp"

namespace creepwave {

ComplexColumn applied(const RealMatrix& matrix, const ComplexColumn& column) {
  Eigen::VectorXd real = Eigen::VectorXd::Zero(matrix.rows());
  Eigen::VectorXd imaginary = Eigen::VectorXd::Zero(matrix.rows());
  for (Eigen::Index j = 0; j < matrix.cols(); ++j) {
    real += column[j].real() * matrix.col(j);
    imaginary += column[j].imag() * matrix.col(j);
  }
  ComplexColumn result(matrix.rows());
  result.real() = real;
  result.imag() = imaginary;
  return result;
}

ComplexColumn projected(const RealMatrix& matrix, const ComplexColumn& column) {
  const Eigen::VectorXd real = column.real();
  const Eigen::VectorXd imaginary = column.imag();
  ComplexColumn result(matrix.cols());
  for (Eigen::Index j = 0; j < matrix.cols(); ++j) {
    result[j] = {matrix.col(j).dot(real), matrix.col(j).dot(imaginary)};
  }
  return result;
}

ComplexMatrix blend(std::span<const ComplexMatrix> matrices, std::span<const double> weights) {
  ComplexMatrix sum = weights[0] * matrices[0];
  for (std::size_t j = 1; j < weights.size(); ++j) {
    sum += weights[j] * matrices[j];
  }
  return sum;
}

}  // namespace creepwave
