#include "numeric/rational.hpp"

#include <Eigen/SVD>
#include <numeric>

namespace creepwave {

std::optional<Rational> Rational::fit(std::span<const double> nodes,
                                      std::span<const Bounded> samples) {
  std::vector<std::size_t> rest(nodes.size());
  std::iota(rest.begin(), rest.end(), 0);
  Rational found;
  auto worst = rest.begin() + std::ssize(rest) / 2;
  while (2 * found.nodes_.size() + 3 <= nodes.size()) {
    found.nodes_.push_back(nodes[*worst]);
    found.values_.push_back(samples[*worst].value);
    rest.erase(worst);
    Eigen::MatrixXcd loewner(std::ssize(rest), std::ssize(found.nodes_));
    for (std::size_t k = 0; k < rest.size() * found.nodes_.size(); ++k) {
      const std::size_t i = rest[k % rest.size()];
      const std::size_t j = k / rest.size();
      loewner.data()[k] =
          (samples[i].value - found.values_[j]) / ((nodes[i] - found.nodes_[j]) * samples[i].error);
    }
    const Eigen::JacobiSVD<Eigen::MatrixXcd, Eigen::HouseholderQRPreconditioner> parts(
        loewner, Eigen::ComputeFullV);
    const Eigen::VectorXcd weights = parts.matrixV().rightCols(1);
    found.weights_.assign(weights.begin(), weights.end());
    const auto excess = [&](std::size_t i) {
      const double share = std::abs(found(nodes[i]) - samples[i].value) / samples[i].error;
      return std::isnan(share) ? HUGE_VAL : share;
    };
    worst = std::ranges::max_element(rest, {}, excess);
    if (excess(*worst) <= 1) {
      return found;
    }
  }
  return std::nullopt;
}

Complex Rational::operator()(double x) const {
  Complex above = 0;
  Complex below = 0;
  for (std::size_t j = 0; j < nodes_.size(); ++j) {
    if (x == nodes_[j]) {
      return values_[j];
    }
    const Complex term = weights_[j] / (x - nodes_[j]);
    above += term * values_[j];
    below += term;
  }
  return above / below;
}

/// The steps are those for the denominator as a polynomial, which has no poles at the nodes.
std::optional<Rational::Pole> Rational::pole_from(Complex start) const {
  constexpr int most_steps = 30;
  for (int count = 0; count < most_steps && nodes_.size() > 1; ++count) {
    Complex above = 0;
    Complex below = 0;
    Complex slope = 0;
    Complex nodal = 0;
    for (std::size_t j = 0; j < nodes_.size(); ++j) {
      const Complex inverse = 1.0 / (start - nodes_[j]);
      above += weights_[j] * inverse * values_[j];
      below += weights_[j] * inverse;
      slope -= weights_[j] * inverse * inverse;
      nodal += inverse;
    }
    const Complex step = below / (slope + below * nodal);
    start -= step;
    if (std::abs(step) < 1e-11 * std::abs(start)) {
      return Pole{start, above / slope};
    }
  }
  return std::nullopt;
}

}  // namespace creepwave
