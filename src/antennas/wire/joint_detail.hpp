#pragma once

#include <vector>

#include "antennas/wire/mesh.hpp"

namespace creepwave {

/// About the square of the share by which the charge changes at each joint: 1 for a right angle.
std::vector<double> joint_sharpness(const WireStructure& structure);

/// Within a few radii of a bend, a branch or a step in radius, the charge has detail that a long
/// cell's polynomials neither follow nor show. This is what it may add to the impedance, over
/// 377 ohm, by cell.
std::vector<double> unseen_at_joints(const WireMesh& mesh, const ComplexColumn& current,
                                     const Surroundings& surroundings);

}  // namespace creepwave
