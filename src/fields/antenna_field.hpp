#pragma once

#include <span>
#include <vector>

#include "network/solved_array.hpp"

namespace creepwave {

/// Of an array with its own drive and an input resistance of 1, at points off its antennas.
/// `rel_err` covers the errors of its currents too.
std::vector<PointField> array_field(const BodyResponse& body, const SolvedArray& solved,
                                    std::span<const Point3> points, double tolerance);

}  // namespace creepwave
