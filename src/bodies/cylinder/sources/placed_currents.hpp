#pragma once

#include <vector>

#include "bodies/currents.hpp"
#include "bodies/cylinder/sources/currents.hpp"

namespace creepwave {

/// With angles and heights from the set's place.
std::vector<CurrentElement> elements_of(const Cylinder& cylinder, const TunedCylinder& body,
                                        const CurrentSet& set);

/// DrivenCurrents, in the cylinder's coordinates.
struct CylinderCurrents {
  Point3 place;
  Currents currents;
  std::vector<Complex> change;
  double scale_error;
  double capsule_radius;

  CylinderCurrents(const Cylinder& cylinder, const TunedCylinder& body,
                   const DrivenCurrents& driven)
      : place(driven.place),
        currents{driven.kind, elements_of(cylinder, body, driven.set()), driven.moments},
        change(driven.change),
        scale_error(driven.scale_error),
        capsule_radius(driven.capsule_radius) {}
};

}  // namespace creepwave
