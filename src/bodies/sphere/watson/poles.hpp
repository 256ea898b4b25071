#pragma once

#include <optional>
#include <vector>

#include "bodies/sphere/tuned_sphere.hpp"

namespace creepwave::sphere {

/// One creeping wave, of the degree nu - 1/2.
struct Pole {
  Complex nu;
  /// Of Green's function in nu, over the product of the waves at both ends.
  Complex residue;
  /// Of the Hankel function at the surface, to which those waves are scaled.
  double log_scale;
};

/// (k0 a / 2)^(1/3), the scale of the poles' spacing.
inline double fock_scale(const TunedSphere& body) { return std::cbrt(body.size() / 2); }

/// Every pole of a family that belongs to the outside and lies below a height, by rising Im nu.
/// Nothing if they cannot be counted, or if the body is too clear to have such poles alone.
std::optional<std::vector<Pole>> creeping_poles(const TunedSphere& body, std::size_t family,
                                                double height);

/// At or above the share of a wave that those poles leave out at an angle, since it goes through
/// the body or along a layer.
double share_through_body(const TunedSphere& body, double angle);

}  // namespace creepwave::sphere
