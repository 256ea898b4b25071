#pragma once

#include <optional>
#include <span>
#include <vector>

#include "antennas/wire_solution.hpp"

namespace creepwave {

/// Solves one mesh over a band by Galerkin's method again, in a few currents that span those at
/// some of its frequencies. The resonances are in that small system, so they need no more nodes.
class ReducedModel {
 public:
  /// `nodes` rise, and there are `echoes` at each, or none in free space. `tails` are the weights
  /// of the nodes in the last coefficients of their interpolant.
  ReducedModel(std::shared_ptr<const WireMesh> mesh, std::span<const double> nodes,
               std::span<const WireEcho> echoes, std::span<const std::vector<double>> tails,
               int threads);

  /// `weights` interpolate between the nodes. Nothing if it does not meet the tolerance.
  [[nodiscard]] std::optional<WireSolution> solve(double frequency, std::span<const double> weights,
                                                  const WireEcho* scattered,
                                                  double tolerance) const;

 private:
  class System;

  void add_to_basis(const ComplexColumn& current);

  std::shared_ptr<const WireMesh> mesh_;
  ComplexColumn feed_;
  /// Orthonormal. The first are the coarse mesh's.
  RealMatrix basis_;
  Eigen::Index coarse_size_ = 0;
  /// At each node: the frequency times the free_matrix times the basis, and that within the basis.
  std::vector<ComplexMatrix> images_;
  std::vector<ComplexMatrix> reduced_;
  std::vector<ComplexMatrix> reduced_tails_;
  /// Of the unknowns and of the basis on the echoes' panels.
  RealMatrix moments_;
  RealMatrix reduced_moments_;
  /// At the lowest node, and in the middle.
  ComplexColumn diagonal_;
  Factors factors_;
};

}  // namespace creepwave
