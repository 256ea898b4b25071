#pragma once

#include "antennas/wire/mesh.hpp"
#include "antennas/wire_echo.hpp"

namespace creepwave {

/// Galerkin's equations on a mesh at one frequency.
class MeshSystem {
 public:
  enum class Grade { whole, coarse };

  MeshSystem() = default;
  MeshSystem(const MeshSystem&) = delete;
  MeshSystem& operator=(const MeshSystem&) = delete;
  virtual ~MeshSystem() = default;

  [[nodiscard]] virtual ComplexColumn solve(Grade grade, const ComplexColumn& side) const = 0;
  /// The matrix times a sum of currents that `solve` has given.
  [[nodiscard]] virtual ComplexColumn field_of(const ComplexColumn& current) const = 0;
  /// Of such a sum, without the loads.
  [[nodiscard]] virtual double resistance_of(const ComplexColumn& current) const = 0;

  /// As load_matrix.
  ComplexMatrix loads;
  /// About that of the matrix in free space.
  ComplexColumn diagonal;
  /// Of each unknown on the echo's panels, times k0.
  RealMatrix moments;
};

/// With the whole matrix and its factors.
class DenseSystem final : public MeshSystem {
 public:
  /// `scattered` is null in free space.
  DenseSystem(const WireMesh& mesh, double frequency, const WireEcho* scattered, int threads);

  [[nodiscard]] ComplexColumn solve(Grade grade, const ComplexColumn& side) const override;
  [[nodiscard]] ComplexColumn field_of(const ComplexColumn& current) const override;
  [[nodiscard]] double resistance_of(const ComplexColumn& current) const override;

  Factors factors;
  Factors coarse_factors;

 private:
  ComplexMatrix matrix_;
  RealMatrix resistances_;
};

// Eigen does not vectorise a real matrix times a complex column.
ComplexColumn applied(const RealMatrix& matrix, const ComplexColumn& column);
/// The transpose of the matrix, times the column.
ComplexColumn projected(const RealMatrix& matrix, const ComplexColumn& column);

inline double resistance_for(const RealMatrix& real_part, const ComplexColumn& current) {
  return current.dot(projected(real_part, current)).real();
}

/// The sum of |a b|, in which no two terms can cancel.
inline double sum_of_sizes(const ComplexColumn& a, const ComplexColumn& b) {
  return (a.cwiseAbs2().array() * b.cwiseAbs2().array()).sqrt().sum();
}

}  // namespace creepwave
