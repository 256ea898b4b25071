#pragma once

#include <span>
#include <vector>

#include "creepwave/field.hpp"

namespace creepwave {

/// A wave that travels round the body as exp(i order phi).
struct Pole {
  Complex order;
  double db_per_radian = 0;
  /// Along the outer surface.
  double db_per_metre = 0;
};

/// The first `count` poles, 1 to 200, by rising Im order. Throws ConvergenceError if that many
/// cannot be found, as do the functions that give waves.
std::vector<Pole> poles(const Cylinder& body, Polarisation polarisation, double frequency,
                        int count);

/// Ellis's closed form, (10) for Ez and (11) for Hz, for the pole `index` (from 1) of a
/// homogeneous body. It is a rough starting value, given for comparison.
Complex closed_form_pole(const Cylinder& body, Polarisation polarisation, double frequency,
                         int index);

/// One pole's share of the axial field, by the way that it travels from the source.
struct CreepingWave {
  Complex order;
  Complex anticlockwise;
  Complex clockwise;
};

/// The first `count` terms of the Watson series at each point, with the point varying slowest.
std::vector<CreepingWave> creeping_waves(const Cylinder& body, const LineSource& source,
                                         double frequency, std::span<const Point> points,
                                         int count);

}  // namespace creepwave
