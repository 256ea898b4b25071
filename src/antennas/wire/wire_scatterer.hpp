#pragma once

#include "antennas/wire/mesh.hpp"

namespace creepwave {

/// Of a matrix whose first unknowns are the coarse, and of that corner.
class GradedFactors {
 public:
  GradedFactors() = default;
  GradedFactors(const ComplexMatrix& matrix, Eigen::Index coarse, int threads);

  [[nodiscard]] ComplexMatrix solve(Grade grade, const ComplexMatrix& fields, int threads) const {
    return (grade == Grade::fine ? fine_ : coarse_).solve(fields, threads);
  }

 private:
  Factors coarse_;
  Factors fine_;
};

/// Galerkin's equations for wires, in the mesh's own unknowns or in fewer.
class WireScatterer : public Scatterer {
 public:
  WireScatterer(const WireMesh& mesh, const Surroundings& surroundings);

  [[nodiscard]] Resistances resistances(const ComplexColumn& current) const final;
  [[nodiscard]] double stored_reactance(const ComplexColumn& current) const final;
  [[nodiscard]] DrivenCurrents densely_split(
      const std::array<const ComplexColumn*, 2>& currents) const final;
  [[nodiscard]] ComplexMatrix on_slices(const ComplexMatrix& currents) const final;
  [[nodiscard]] OwnWaves own_waves(const std::array<const ComplexColumn*, 2>& currents) const final;

 protected:
  [[nodiscard]] const WireMesh& wire_mesh() const { return dynamic_cast<const WireMesh&>(*mesh()); }
  /// In the mesh's unknowns.
  [[nodiscard]] virtual ComplexColumn on_mesh(const ComplexColumn& current) const = 0;

  /// The ohmic part is that of the sleeves, and of the crowding of the current.
  [[nodiscard]] virtual Resistances without_loads(const ComplexColumn& current) const = 0;

  /// Those of `load_entries`.
  [[nodiscard]] const std::vector<MatrixEntry>& loads() const { return loads_; }
  /// All in the mesh's unknowns: a current, what its coarse copy leaves of the equations that it
  /// lacks, and about the diagonal of their matrix.
  [[nodiscard]] MeshErrors errors_of(const ComplexColumn& current, const ComplexColumn& residual,
                                     const ComplexColumn& diagonal, Complex impedance) const;

 private:
  std::vector<MatrixEntry> loads_;
};

}  // namespace creepwave
