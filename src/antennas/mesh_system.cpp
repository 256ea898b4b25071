#include "antennas/mesh_system.hpp"

#include "antennas/wire/free_matrix.hpp"
#include "numeric/constants.hpp"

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

DenseSystem::DenseSystem(const WireMesh& mesh, double frequency, const WireEcho* scattered,
                         int threads)
    : matrix_(free_matrix(mesh, frequency, threads)) {
  diagonal = matrix_.diagonal();
  loads = load_matrix(mesh, frequency);
  if (scattered != nullptr) {
    moments = 2 * pi * frequency / speed_of_light * scattered->panels->moments(mesh);
    matrix_ += sandwich(moments, scattered->values, moments);
  }
  resistances_ = matrix_.real();
  if (loads.size() > 0) {
    matrix_ += loads;
  }
  factors = Factors(matrix_);
  coarse_factors = Factors(matrix_.topLeftCorner(mesh.coarse_unknowns(), mesh.coarse_unknowns()));
}

ComplexColumn DenseSystem::solve(Grade grade, const ComplexColumn& side) const {
  return (grade == Grade::whole ? factors : coarse_factors).solve(side);
}

ComplexColumn DenseSystem::field_of(const ComplexColumn& current) const {
  return product(matrix_, current);
}

double DenseSystem::resistance_of(const ComplexColumn& current) const {
  return resistance_for(resistances_, current);
}

}  // namespace creepwave
