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
  /// At or above the error of `order`, relative to |order|. An attenuation far below
  /// 8.7 rel_err |order| dB a radian has no right digits.
  double rel_err = 0;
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
  /// At or above the relative error of `order`, and of each share and their sum, for which the
  /// floor is that of FieldValue::rel_err.
  double rel_err = 0;
};

/// The first `count` terms of the Watson series at each point, with the point varying slowest.
std::vector<CreepingWave> creeping_waves(const Cylinder& body, const LineSource& source,
                                         double frequency, std::span<const Point> points,
                                         int count);

/// The same without each wave's strength: the two terms of Ellis's (12), which add up to
/// cos(order (phi - pi)) / sin(order pi) at the angle phi from the source. The floor is 1e-15.
std::vector<CreepingWave> angular_factors(const Cylinder& body, const LineSource& source,
                                          double frequency, std::span<const Point> points,
                                          int count);

}  // namespace creepwave
