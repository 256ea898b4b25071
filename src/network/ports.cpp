#include "network/ports.hpp"

#include <fmt/format.h>

namespace creepwave {

void PortImpedance::round_to_null(double tolerance) {
  const double size = std::abs(value);
  if (size <= std::max(error, 0.4 * tolerance * null_floor) && size + error < 0.1 * null_floor) {
    value = 0;
    error += size;
    real_error += size;
    coupling_error += size;
  }
}

/// With z over the roots of the ports' resistances, S = 1 - 2 (1 + z)^-1, so a change dz moves it
/// by 2 (1 + z)^-1 dz (1 + z)^-1.
ScatteringMatrix scattering_matrix(const ImpedanceMatrix& impedances,
                                   std::span<const double> references) {
  const auto size = static_cast<Eigen::Index>(impedances.ports());
  const ComplexMatrix identity = ComplexMatrix::Identity(size, size);
  ComplexMatrix loaded = identity;
  RealMatrix errors(size, size);
  for (std::size_t k = 0; k < references.size() * references.size(); ++k) {
    const std::size_t i = k % references.size();
    const std::size_t j = k / references.size();
    const double unit = std::sqrt(references[i] * references[j]);
    loaded.data()[k] += impedances(i, j).value / unit;
    errors.data()[k] = impedances(i, j).error / unit;
  }
  const ComplexMatrix inverse = Factors(loaded).solve(identity);
  const RealMatrix sizes = inverse.cwiseAbs();
  return {identity - 2 * inverse, 2 * sizes.lazyProduct(RealMatrix(errors.lazyProduct(sizes)))};
}

void check_port_resistance(double z0) {
  if (!(z0 > 0 && z0 < HUGE_VAL)) {
    throw InputError(fmt::format("z0 is {} ohm; it must be positive and finite", z0));
  }
}

}  // namespace creepwave
