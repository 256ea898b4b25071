#pragma once

#include <array>
#include <cstddef>

#include "bodies/cylinder/layers/tuned_cylinder.hpp"
#include "creepwave/dipole.hpp"

namespace creepwave {

enum class Axis { rho, phi, z };

/// A unit dipole along one local axis, at phi = 0 and z = 0. In its field lengths are in units of
/// 1 / k0, and H is times the impedance of free space.
struct UnitDipole {
  Site site;
  DipoleKind kind;
  Axis axis;

  bool operator==(const UnitDipole&) const = default;

  /// Components count Erho, Ephi, Ez, Hrho, Hphi and Hz. A mirror in the plane of the source turns
  /// over the part of an electric vector across it, and the parts of a magnetic one along it.
  [[nodiscard]] bool even_in_phi(std::size_t component) const {
    return ((axis == Axis::phi) == (kind == DipoleKind::magnetic)) == (component % 2 == 0);
  }
  [[nodiscard]] bool even_in_z(std::size_t component) const {
    return ((axis == Axis::z) == (kind == DipoleKind::magnetic)) ==
           (component < 2 || component == 5);
  }
  /// 0 for E, or 1 for H.
  [[nodiscard]] std::size_t own_field() const { return kind == DipoleKind::electric ? 0 : 1; }
};

}  // namespace creepwave
