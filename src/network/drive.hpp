#pragma once

#include <functional>

#include "network/mounted.hpp"

namespace creepwave {

/// The point currents that have these moments on a basis, and their change, which takes in what the
/// basis leaves out. Both are for an input resistance of 1, and the second is empty without a mesh.
std::array<std::vector<Complex>, 2> currents_at_nodes(const MountedAntenna& mounted,
                                                      const AntennaCurrent& current,
                                                      const FieldBasis& basis,
                                                      const std::array<ComplexColumn, 2>& moments);

/// As point currents whose field holds to the tolerance as near as `distance`, which is as for
/// AntennaModel::basis.
DrivenCurrents as_point_currents(const MountedAntenna& mounted, const AntennaCurrent& current,
                                 double tolerance, const std::function<double(Vector3)>& distance);

/// An antenna that is fed at its first port, for its field in the body and far away. Aims for both
/// errors to add up to no more than the tolerance.
DrivenCurrents drive_antenna(const BodyResponse& body, const PlacedAntenna& antenna,
                             double tolerance);

}  // namespace creepwave
