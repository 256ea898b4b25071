#pragma once

#include "creepwave/dipole.hpp"

namespace creepwave {

/// Whether a point is on the source, to within the rounding of their coordinates. There, and only
/// there, the field is NaN with an infinite `rel_err`. No point is on a plane wave.
bool is_on_source(const Cylinder& body, const Source& source, Point point);

/// The same for a point source at `source`.
bool is_on_source(const Cylinder& body, Point3 source, Point3 point);
bool is_on_source(const AnyBody& body, Point3 source, Point3 point);

}  // namespace creepwave
