#pragma once

#include <algorithm>

#include "creepwave/dipole.hpp"
#include "support/scenario.hpp"

namespace creepwave::testing {

using Vector = std::array<Complex, 3>;

inline constexpr Options eight_digits{1e-8, Method::automatic, true, 1};

inline double length_of(const Vector& v) {
  return std::hypot(std::abs(v[0]), std::abs(v[1]), std::abs(v[2]));
}

inline double gap_between(const Vector& a, const Vector& b) {
  return length_of({a[0] - b[0], a[1] - b[1], a[2] - b[2]}) / length_of(b);
}

inline double gap_between(const DipoleField& a, const DipoleField& b) {
  return std::max(gap_between(a.e, b.e), gap_between(a.h, b.h));
}

/// The textbook field of a short current, in spherical components about its own axis.
inline DipoleField in_free_space(const Dipole& dipole, double frequency, Point3 point) {
  const auto turned = [](const Vector& v, double angle) {
    return Vector{v[0] * std::cos(angle) - v[1] * std::sin(angle),
                  v[0] * std::sin(angle) + v[1] * std::cos(angle), v[2]};
  };
  const Vector from =
      turned({dipole.position.rho, 0, dipole.position.z}, dipole.position.phi - point.phi);
  const Vector axis = turned({dipole.direction[0], dipole.direction[1], dipole.direction[2]},
                             dipole.position.phi - point.phi);
  Vector ray{point.rho - from[0], -from[1], point.z - from[2]};
  const double distance = length_of(ray);
  ray = {ray[0] / distance, ray[1] / distance, ray[2] / distance};
  const Complex cosine = ray[0] * axis[0] + ray[1] * axis[1] + ray[2] * axis[2];
  const Complex ikr(0, wavenumber(frequency) * distance);
  const Complex wave = -ikr * std::exp(ikr) / (4 * pi * distance * distance);
  const bool electric = dipole.kind == DipoleKind::electric;
  DipoleField field;
  for (std::size_t i = 0; i < 3; ++i) {
    const Complex radial = -2.0 * cosine * ray[i] * (1.0 / ikr - 1.0 / (ikr * ikr));
    const Complex polar = (cosine * ray[i] - axis[i]) * (1.0 - 1.0 / ikr + 1.0 / (ikr * ikr));
    const Complex around =
        (axis[(i + 1) % 3] * ray[(i + 2) % 3] - axis[(i + 2) % 3] * ray[(i + 1) % 3]) *
        (1.0 - 1.0 / ikr);
    field.e[i] = wave * (electric ? vacuum_impedance * (radial + polar) : -around);
    field.h[i] = wave * (electric ? around : (radial + polar) / vacuum_impedance);
  }
  return field;
}

}  // namespace creepwave::testing
