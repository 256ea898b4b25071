#pragma once

#include "creepwave/types.hpp"

namespace creepwave::sphere {

/// The Riccati-Bessel functions of any real degree l, from their WKB series. It must be some
/// hundreds above Re z, unless z has a large imaginary part.
struct HighDegree {
  /// z psi' / psi - (l + 1), and z xi' / xi + l. Each keeps its digits for a small z.
  Complex regular_excess;
  Complex outgoing_excess;

  /// With `k` the medium's wavenumber.
  HighDegree(double degree, Complex k, double radius);

  /// xi here, over xi at a radius that is no larger.
  [[nodiscard]] Complex outgoing_over(const HighDegree& inner) const;
  /// psi xi.
  [[nodiscard]] Complex product() const;

 private:
  double degree_;
  Complex k_;
  double radius_;
  /// Of (l + 1/2)^2 - z^2.
  Complex root_;
  /// What the higher terms add to ln xi.
  Complex correction_;
};

}  // namespace creepwave::sphere
