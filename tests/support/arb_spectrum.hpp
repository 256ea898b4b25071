#pragma once

#include <array>
#include <span>
#include <vector>

#include "creepwave/dipole.hpp"
#include "support/arb_float.hpp"

namespace creepwave::testing {

/// E and 377 ohm H along the observer's rho, phi and z.
using SixFloats = std::array<Float, 6>;

/// A unit dipole and an observer, with lengths times k0. The fields solve
/// curl E = i mu H - M and curl H = -i eps E + J.
struct ScaledPair {
  ScaledPair(const Cylinder& body, const Dipole& dipole, double frequency, Point3 point);

  struct Place {
    std::size_t region;
    Float rho;
  };

  std::vector<Float> radii;
  /// For each region but a perfectly conducting core.
  std::vector<Float> eps;
  std::vector<Float> mu;
  bool electric;
  std::array<Float, 3> direction;
  Place source;
  Place observer;
  Float angle;
  Float z;
};

/// The closed form in an unbounded medium.
SixFloats unbounded_field(const ScaledPair& pair, const Float& eps, const Float& mu);

/// The integrand over kz from 0 to infinity, summed over the orders 0, +-1, ... with each of two
/// sets of weights, the second no longer than the first. `scattered` leaves out the field of the
/// source's own medium, where the observer shares its region.
std::array<SixFloats, 2> dipole_spectrum(const ScaledPair& pair, const Float& kz,
                                         std::span<const Float> weights,
                                         std::span<const Float> other_weights, bool scattered);

}  // namespace creepwave::testing
