#pragma once

#include "antennas/wire/mesh.hpp"

namespace creepwave {

/// Galerkin's equations for wires in the air, in the mesh's own unknowns or in fewer.
class WireScatterer : public Scatterer {
 public:
  using Scatterer::Scatterer;

  [[nodiscard]] ComplexMatrix solve(Grade grade, const ComplexMatrix& fields,
                                    int threads) const final;
  [[nodiscard]] Resistances resistances(const ComplexColumn& current) const final;
  [[nodiscard]] double stored_reactance(const ComplexColumn& current) const final;
  [[nodiscard]] std::array<std::array<ComplexVector, 2>, 2> own_waves(
      const std::array<const ComplexColumn*, 2>& currents, Vector3 offset) const final;

 protected:
  [[nodiscard]] const WireMesh& wire_mesh() const { return dynamic_cast<const WireMesh&>(*mesh()); }
  /// In the mesh's unknowns.
  [[nodiscard]] virtual ComplexColumn on_mesh(const ComplexColumn& current) const = 0;

  /// Adds the `loads`, if any, to the matrix of perfect wires, whose first unknowns are the coarse.
  void factorise(ComplexMatrix& matrix, const ComplexMatrix& loads, Eigen::Index coarse,
                 int threads);
  /// All in the mesh's unknowns: a current, what its coarse copy leaves of the equations, and about
  /// the diagonal of their matrix.
  [[nodiscard]] MeshErrors errors_of(const ComplexColumn& current, const ComplexColumn& residual,
                                     const ComplexColumn& diagonal, Complex impedance) const;

 private:
  /// By Grade.
  std::array<Factors, 2> factors_;
  RealMatrix radiation_;
  RealMatrix ohmic_;
};

}  // namespace creepwave
