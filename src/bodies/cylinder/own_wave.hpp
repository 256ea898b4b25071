#pragma once

#include "bodies/cylinder/sources/point_wave.hpp"
#include "bodies/response.hpp"
#include "numeric/constants.hpp"

namespace creepwave {

/// Adds the dipoles' own wave at a point of their region, with its rounding.
inline void add_own_wave(const BodyResponse& body, std::size_t region,
                         const DrivenCurrents& currents, Point3 point, PointField& field) {
  const Medium& medium = body.medium(region);
  const Vector3 offset = body.shape().offset_of(currents.place, point);
  const std::array<Vector3, 3> axes = body.shape().axes_at(currents.place, point);
  for (std::size_t n = 0; n < currents.elements.size(); ++n) {
    const auto& [from, direction] = currents.elements[n];
    const Vector3 ray = body.wavenumber() * (offset - from);
    const auto wave = point_wave(medium, currents.kind, direction, ray);
    add_wave(wave, currents.moments[n], axes, field.value);
    add_wave(wave, currents.change.empty() ? 0 : currents.change[n], axes, field.change);
    for (std::size_t which = 0; which < 2; ++which) {
      const auto& [x, y, z] = wave[which];
      field.errors[which] += 8 * roundoff * modulus(currents.moments[n]) *
                             std::sqrt(norm_of(x) + norm_of(y) + norm_of(z));
    }
  }
}

}  // namespace creepwave
