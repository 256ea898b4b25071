#pragma once

#include "antennas/board/integrals/volume.hpp"

namespace creepwave::board {

/// The smooth fields of a medium, made orthonormal over it. Each is a sum of its solenoids up to
/// its own, so the coarse ones still come first.
struct Polarisation {
  VolumeRule rule;
  /// By solenoid, and then by field.
  RealMatrix sums;
  Index coarse = 0;
  /// For each axis, by node and then by field: each times its node's volume.
  std::array<RealMatrix, 3> moments;
  /// Out of the medium: by charge, and then by field.
  RealMatrix fluxes;

  Polarisation(const Unknowns& unknowns, const SmoothFields& smooth, int threads);

  [[nodiscard]] Index size() const { return sums.cols(); }
};

/// For each charge: 1 if its cell's normal points out of a medium, -1 if into it, and otherwise 0.
Eigen::VectorXd outward_signs(const Unknowns& unknowns, std::size_t medium);

/// From the inner products of some vectors, the sums of them that are orthonormal, as by Gram and
/// Schmidt. A vector is left out if the square of what it adds is below its `least`. Returns the
/// sums as columns, and `kept` gets the last vector of each.
RealMatrix orthonormal_sums(const RealMatrix& products, const Eigen::VectorXd& least,
                            std::vector<Index>& kept);

}  // namespace creepwave::board
