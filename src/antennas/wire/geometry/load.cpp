#include <cmath>
#include <limits>
#include <numbers>

#include "antennas/wire/geometry/structure.hpp"

namespace creepwave {
namespace {

/// w I0(w) / I1(w) for w^2 = -i x, with x >= 0, to about 1e-13.
Complex skin_ratio(double x) {
  const double size = std::sqrt(x);
  if (size > 2000) {
    // The quotient of the expansions in DLMF 10.40.1.
    const Complex w = std::polar(size, -std::numbers::pi / 4);
    return w + 0.5 + 0.375 / w * (1.0 + 1.0 / w);
  }
  // The continued fraction of DLMF 10.33.1, whose error falls as exp(-0.7 depth^2 / |w|).
  const int depth = 12 + static_cast<int>(8 * std::sqrt(size));
  Complex ratio = 2.0 * depth;
  for (int n = depth - 1; n >= 1; --n) {
    ratio = 2.0 * n + Complex(0, -x) / ratio;
  }
  return ratio;
}

/// Of a solid round wire that is not magnetic, for each metre.
Complex internal_impedance(double omega, double conductivity, double radius) {
  if (std::isinf(conductivity)) {
    return 0;
  }
  const double conductance = conductivity * radius * radius;
  return skin_ratio(omega * vacuum_permeability * conductance) /
         (2 * std::numbers::pi * conductance);
}

double inverse_if_present(double value) { return value == 0 ? 0 : 1 / value; }

}  // namespace

Complex Load::impedance(double frequency, double radius) const {
  const double omega = 2 * std::numbers::pi * frequency;
  if (kind == Kind::metal) {
    return internal_impedance(omega, values[0], radius);
  }
  if (kind == Kind::fixed) {
    return {values[0], -values[1]};
  }
  const double inductive = omega * values[1];
  const double capacitive = omega * values[2];
  if (kind == Kind::series) {
    return {values[0], inverse_if_present(capacitive) - inductive};
  }
  const double resistance = kind == Kind::trap ? values[0] * inductive : values[0];
  Complex admittance(inverse_if_present(resistance), inverse_if_present(inductive) - capacitive);
  if (admittance == 0.0) {
    // A trap with no loss, at its resonance: as open as one rounding away from it.
    admittance.imag(capacitive * std::numeric_limits<double>::epsilon());
  }
  return 1.0 / admittance;
}

}  // namespace creepwave
