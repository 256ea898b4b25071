#pragma once

#include "bodies/cylinder/methods/dipole_job.hpp"

namespace creepwave {

/// A ray that leaves the source on a tangent, creeps along a helix, and leaves that on a tangent to
/// the observer. Lengths are in units of 1 / k0.
struct HelicalRay {
  /// The angle that it turns about the axis, and the part of that for which it creeps. The second
  /// is negative in the lit region.
  double angle;
  double depth;
  /// Along z, not negative.
  double height;
  double length;
  /// From the plane of the source: the saddle is at beta = sin(pitch).
  double pitch;

  /// `turned` is from 0 on, and may hold whole laps.
  HelicalRay(const TunedCylinder& body, const DipoleObserver& observer, double turned);

  /// At or below the nepers that it loses for each unit of Im nu that its pole has at beta = 0.
  [[nodiscard]] double loss_rate() const;
};

/// ln of a bound on E or H of a wave that has lost nothing on its way along the ray.
double log_full_strength(const TunedCylinder& body, const DipoleObserver& observer,
                         const HelicalRay& ray);

/// The nepers that any wave loses which comes through the core, and so is in no pole.
double core_attenuation(const TunedCylinder& body, const DipoleObserver& observer);

}  // namespace creepwave
