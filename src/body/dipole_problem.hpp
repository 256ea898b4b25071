#pragma once

#include "body/problem.hpp"
#include "creepwave/dipole.hpp"

namespace creepwave {

enum class Axis { rho, phi, z };

/// A body and a unit dipole along one local axis, at phi = 0 and z = 0. Lengths are in units of
/// 1 / k0, and H is times the impedance of free space. The problem's polarisation plays no part.
struct DipoleProblem {
  const Problem& problem;
  DipoleKind kind;
  Axis axis;

  /// Whether Erho, Ez and Hphi are even in phi. The other three are then odd.
  [[nodiscard]] bool even_in_phi() const {
    return (axis == Axis::phi) == (kind == DipoleKind::magnetic);
  }
  /// Whether Erho, Ephi and Hz are even in z.
  [[nodiscard]] bool even_in_z() const {
    return (axis == Axis::z) == (kind == DipoleKind::magnetic);
  }
};

}  // namespace creepwave
