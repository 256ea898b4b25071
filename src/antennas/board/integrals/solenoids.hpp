#pragma once

#include <array>
#include <span>
#include <vector>

#include "antennas/board/integrals/unknowns.hpp"

namespace creepwave::board {

/// Along a board's x, y and z.
using Degrees = std::array<int, 3>;

/// A field with no divergence, from a product p of Legendre's polynomials across a box. Its part in
/// the plane is given, and that along z follows from it, and is 0 on the box's middle plane.
struct Solenoid {
  enum class Kind {
    along_x,
    along_y,
    /// It is p along z alone, and so has no degree in z.
    along_z,
    /// In the plane, the gradient of p; and that turned by a quarter.
    gradient,
    whirl,
  };

  Kind kind;
  Degrees degrees;
};

/// For each axis: by node, and then by field.
std::array<RealMatrix, 3> solenoids_at(const Box& box, std::span<const Solenoid> fields,
                                       std::span<const Cell::Mapped> nodes);

/// Their parts along a direction.
RealMatrix along(Vector3 direction, const std::array<RealMatrix, 3>& fields);

Degrees highest_degrees(std::span<const Solenoid> fields);

/// How many half waves polynomials of these degrees have across a cell, along its s and its t.
std::array<double, 2> half_waves_on(const Cell& cell, const Box& box, Degrees degrees);

/// The degrees up to `most`, by their share of it: the sum over the axes of each over its most.
std::vector<std::pair<double, Degrees>> degrees_up_to(std::array<double, 3> most);

/// Reactions with some solenoids: by field, and then by current or by charge.
struct SolenoidMoments {
  RealMatrix currents;
  /// Of the fields' normal parts, over the cells that part two media.
  RealMatrix fluxes;
};

/// Either is left empty unless it is wanted.
SolenoidMoments solenoid_moments(const Unknowns& unknowns, const Box& box,
                                 std::span<const Solenoid> fields, bool wants_currents,
                                 bool wants_fluxes, int threads);

}  // namespace creepwave::board
