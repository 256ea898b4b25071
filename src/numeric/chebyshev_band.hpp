#pragma once

#include <span>
#include <vector>

#include "numeric/bounded.hpp"

namespace creepwave {

/// Interpolation over a band, through the extrema of a Chebyshev polynomial. Doubling the degree
/// keeps the nodes, as the even ones.
class ChebyshevBand {
 public:
  ChebyshevBand(double low, double high, std::size_t degree);

  [[nodiscard]] std::span<const double> nodes() const { return nodes_; }
  /// Of each node's value in the value at `x`.
  [[nodiscard]] std::vector<double> weights(double x) const;
  /// The same in Chebyshev's coefficient `k`; the first and the last count double.
  [[nodiscard]] std::vector<double> coefficient(std::size_t k) const;
  /// What the polynomial misses, if the coefficients go on falling as they have.
  [[nodiscard]] double truncation(std::span<const Bounded> samples) const;

 private:
  std::vector<double> nodes_;
  /// cos(pi j / degree), over a whole period.
  std::vector<double> cosines_;
};

/// The errors of the samples are carried too, but not the truncation.
Bounded interpolate(std::span<const double> weights, std::span<const Bounded> samples);

}  // namespace creepwave
