#pragma once

// Powers, from the amplitudes of each degree, by the orthogonality of the harmonics. They are
// Hermitian forms over the groups' sets of moments, in the units of a resistance.

#include "bodies/sphere/degrees/column_sums.hpp"

namespace creepwave::sphere {

struct Inflow {
  ComplexMatrix values;
  /// Of the first set.
  double error = 0;
};

/// Through the faces of each region that has a field. The air's entry has no meaning.
std::vector<Inflow> inflows_of(const Spectra& spectra, std::span<const CurrentGroup> groups,
                               double log_accuracy, int threads);

struct Radiation {
  ComplexMatrix values;
  /// Of each set.
  Eigen::VectorXd errors;
};

/// What the scattered waves carry off. With `interferes`, also what they add to the waves of the
/// currents in the air, or take from them.
Radiation radiation_of(const Spectra& spectra, std::span<const CurrentGroup> groups,
                       bool interferes, int threads);

}  // namespace creepwave::sphere
