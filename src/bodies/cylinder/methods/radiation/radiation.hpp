#pragma once

#include "bodies/cylinder/methods/precision.hpp"
#include "bodies/cylinder/sources/unit_dipole.hpp"
#include "numeric/worst_first.hpp"
#include "special/recurrence_limits.hpp"

namespace creepwave {

struct RadiationJob {
  const TunedCylinder& body;
  UnitDipole dipole;
  double tolerance;
  /// Whether every wave loses opaque_attenuation on its way round the body or through it. The
  /// orders of a large body are then integrated, not summed.
  bool opaque;
};

/// From this k0 a on, the integral over the orders costs less than their sum.
inline constexpr double least_integrated_size = 400;

/// The loss of a lap falls as the cube root of kappa, and kappa k0 a is at least the size above.
inline double opaque_attenuation(const TunedCylinder& body, double tolerance) {
  return -std::log(tolerance / 32) * std::cbrt(body.size() / least_integrated_size);
}

/// Whether a source is so far off that its own power is better taken in closed form.
inline bool is_distant(const TunedCylinder& body, double rho) {
  return body.wavenumber * rho > 2 * body.size() + 20;
}

/// For kappa k0 rho. Six times the width of the turning point past it, J has fallen by 14 nepers.
inline std::size_t radiating_orders(double across) {
  return longest_block *
         static_cast<std::size_t>((across + 6 * std::cbrt(across)) / longest_block + 2);
}

/// A region of little loss holds leaky waves, each a peak that may lie between the nodes. Its
/// flanks are lower than its area by its width, so they must be sought far below the tolerance.
inline double radiation_resolution(const TunedCylinder& body, double tolerance) {
  const bool may_ring = std::any_of(
      body.media.begin() + 1,
      body.media.begin() + static_cast<std::ptrdiff_t>(body.field_regions()),
      [](const Medium& medium) { return medium.index.imag() < 0.01 * medium.index.real(); });
  return may_ring ? std::min(tolerance, 1e-10) : tolerance;
}

inline constexpr std::size_t most_radiation_pieces = 3000;

using RadiatedPower = Integral;

/// Twice the power that reaches the far zone: the radiation resistance, in the units in which
/// that of free space is 1 / (6 pi).
RadiatedPower radiated_by_dipole(const RadiationJob& job, Precision precision);

}  // namespace creepwave
