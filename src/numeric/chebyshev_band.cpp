#include "numeric/chebyshev_band.hpp"

#include <algorithm>

#include "numeric/constants.hpp"

namespace creepwave {

ChebyshevBand::ChebyshevBand(double low, double high, std::size_t degree) {
  for (std::size_t j = 0; j < 2 * degree; ++j) {
    cosines_.push_back(std::cos(pi * static_cast<double>(j) / static_cast<double>(degree)));
  }
  for (std::size_t j = 0; j < degree; ++j) {
    nodes_.push_back(low + (high - low) * (1 - cosines_[j]) / 2);
  }
  nodes_.push_back(high);
}

/// The barycentric formula (Berrut and Trefethen, SIAM Review 46, 2004, equation 5.4).
std::vector<double> ChebyshevBand::weights(double x) const {
  std::vector<double> result(nodes_.size());
  if (const auto node = std::ranges::find(nodes_, x); node != nodes_.end()) {
    result[static_cast<std::size_t>(node - nodes_.begin())] = 1;
    return result;
  }
  double sum = 0;
  for (std::size_t j = 0; j < nodes_.size(); ++j) {
    const bool is_end = j == 0 || j + 1 == nodes_.size();
    result[j] = (j % 2 == 0 ? 1 : -1) * (is_end ? 0.5 : 1) / (x - nodes_[j]);
    sum += result[j];
  }
  for (double& weight : result) {
    weight /= sum;
  }
  return result;
}

std::vector<double> ChebyshevBand::coefficient(std::size_t k) const {
  const std::size_t degree = nodes_.size() - 1;
  std::vector<double> result(nodes_.size());
  for (std::size_t j = 0; j <= degree; ++j) {
    result[j] =
        (j % degree == 0 ? 1 : 2) * cosines_[j * k % cosines_.size()] / static_cast<double>(degree);
  }
  return result;
}

/// The error is at most twice the sum of the coefficients left out (Trefethen, Approximation Theory
/// and Approximation Practice, chapter 4). The last quarter of those kept stands for them.
double ChebyshevBand::truncation(std::span<const Bounded> samples) const {
  const std::size_t degree = nodes_.size() - 1;
  double tail = 0;
  for (std::size_t k = degree - degree / 4; k <= degree; ++k) {
    tail += std::abs(interpolate(coefficient(k), samples).value);
  }
  return 2 * tail;
}

Bounded interpolate(std::span<const double> weights, std::span<const Bounded> samples) {
  Bounded sum;
  for (std::size_t j = 0; j < weights.size(); ++j) {
    sum.value += weights[j] * samples[j].value;
    // The weights round, and so do the nodes that they are drawn from.
    const double size = std::abs(samples[j].value.real()) + std::abs(samples[j].value.imag());
    sum.error += std::abs(weights[j]) * (samples[j].error + 1e-13 * size);
  }
  return sum;
}

}  // namespace creepwave
