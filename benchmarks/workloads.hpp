#pragma once

#include <vector>

#include "creepwave/field.hpp"

/// The benchmark's workloads: dry skin, a = 16 cm, and a source at 17 cm.
namespace creepwave::workloads {

inline constexpr double radius = 0.16;
inline constexpr double source_rho = 0.17;

Cylinder homogeneous_torso();
/// 1.5 mm of skin and 10 mm of fat over muscle.
Cylinder layered_torso();

/// 361 angles from 0 to 180 degrees, at 18 cm.
std::vector<Point> curve();
/// 10,001 frequencies from 3.1 to 10.6 GHz.
std::vector<double> band();
/// A million random points with rho from 16 to 30 cm.
std::vector<Point> cloud();
/// 1000 x 1000 points over a 60 cm square.
std::vector<Point> map();

}  // namespace creepwave::workloads
