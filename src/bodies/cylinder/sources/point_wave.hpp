#pragma once

#include <array>
#include <span>
#include <vector>

#include "bodies/cylinder/sources/currents.hpp"
#include "numeric/vector3.hpp"

namespace creepwave {

using ComplexVector = std::array<Complex, 3>;

inline Complex dot(Vector3 a, const ComplexVector& b) {
  return a.x * b[0] + a.y * b[1] + a.z * b[2];
}

/// A current element in Cartesian coordinates, with x toward phi = 0.
struct PointCurrent {
  /// Times k0.
  Vector3 place;
  Vector3 direction;

  PointCurrent(const CurrentElement& element, double wavenumber);
};

/// E and H of a UnitDipole in an unbounded medium, at k0 times an `offset` from it. The formulas
/// are those of dipole_wave-inl.hpp, for one point in doubles.
std::array<ComplexVector, 2> point_wave(const Medium& medium, DipoleKind kind, Vector3 direction,
                                        Vector3 offset);

/// What sets of `moments` on electric elements radiate in free space, as RadiationMatrix::entries.
std::vector<Complex> free_radiation(std::span<const CurrentElement> elements,
                                    std::span<const std::vector<Complex>> moments,
                                    double wavenumber);

}  // namespace creepwave
