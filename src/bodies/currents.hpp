#pragma once

// Between bodies and antennas, lengths are in units of 1 / k0, impedances are R - iX over 377 ohm,
// and H is times 377 ohm. So a unit moment in free space has a resistance of 1 / (6 pi).

#include <span>
#include <vector>

#include "creepwave/dipole.hpp"
#include "numeric/vector3.hpp"

namespace creepwave {

/// Along the local axes of a place: x for its rho, y for its phi, and z.
struct PointCurrent {
  /// From the place, in m.
  Vector3 offset;
  /// Of length 1.
  Vector3 direction;
};

/// Point currents of one kind, all in one region of the body.
struct CurrentSet {
  DipoleKind kind = DipoleKind::electric;
  Point3 place;
  std::span<const PointCurrent> elements;
};

/// Any antenna as point currents, which have its field far from it and within the body.
struct DrivenCurrents {
  DipoleKind kind = DipoleKind::electric;
  Point3 place;
  std::vector<PointCurrent> elements;
  /// For an input resistance of 1. So a unit field stands for k0 sqrt(2 P 377 ohm) V/m when the
  /// antenna accepts P.
  std::vector<Complex> moments;
  /// A change of the moments whose field, by its norm, is at or above that of their error. Empty
  /// if they are exact but for a common factor.
  std::vector<Complex> change = {};
  /// At or above the relative error of that factor.
  double scale_error = 0;
  /// At or above the root of the power that `change` would deliver, over that of the moments.
  double change_size = 0;
  /// The share of the power accepted that its own metal and loads take.
  double ohmic_share = 0;
  /// Of a sphere of air about the place, within the body.
  double capsule_radius = 0;

  [[nodiscard]] CurrentSet set() const { return {kind, place, elements}; }
  /// The moments, and their change if there is one.
  [[nodiscard]] std::vector<std::vector<Complex>> moments_and_change() const {
    return change.empty() ? std::vector<std::vector<Complex>>{moments}
                          : std::vector<std::vector<Complex>>{moments, change};
  }
};

}  // namespace creepwave
