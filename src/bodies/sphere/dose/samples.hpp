#pragma once

#include "numeric/dense.hpp"

namespace creepwave::sphere {

/// Fields at some places, scaled so that a density of power is the sum of their squares, each with
/// the sign of its part.
struct Samples {
  /// Of the parts at each place.
  std::vector<double> signs;
  /// By place and part, and then by drive.
  ComplexMatrix values;
  ComplexMatrix changes;
  /// By place: at or above the norm of the error that the series leave.
  Eigen::VectorXd errors;

  Samples() = default;
  Samples(std::vector<double> own_signs, Eigen::Index places, Eigen::Index drives);

  /// At each place, for a sum of the drives.
  [[nodiscard]] Eigen::VectorXd density(const ComplexColumn& drive) const;
  /// At or above that for any sum whose weights have the norm 1, unless its parts cancel.
  [[nodiscard]] Eigen::VectorXd trace() const;
  /// Adds the Hermitian form of the sum of the densities, each times its weight.
  void add_form(const Eigen::VectorXd& weights, ComplexMatrix& form) const;

  /// Of such a sum for one drive.
  struct Errors {
    /// From the changes: by Cauchy's inequality, and as they would shift it.
    double bound = 0;
    double shift = 0;
    double series = 0;
  };
  /// With `is_difference`, the parts of each sign are a density of their own, and their errors go
  /// together.
  void add_errors(const Eigen::VectorXd& weights, const ComplexColumn& drive, bool is_difference,
                  Errors& sum) const;
};

}  // namespace creepwave::sphere
