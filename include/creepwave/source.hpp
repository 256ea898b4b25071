#pragma once

#include <variant>

#include "creepwave/types.hpp"

namespace creepwave {

/// Named by the field component along the axis.
enum class Polarisation { ez, hz };

/// A current along z: electric, in A, for Ez; magnetic, in V, for Hz.
struct LineSource {
  Polarisation polarisation = Polarisation::ez;
  double rho = 0;
  double phi = 0;
  Complex strength = 1;
};

/// A wave at normal incidence that comes from the direction `phi`. `strength` is |E| in V/m,
/// with the phase that the axial field has on the axis when no body is there.
struct PlaneWave {
  Polarisation polarisation = Polarisation::ez;
  double phi = 0;
  Complex strength = 1;
};

using Source = std::variant<LineSource, PlaneWave>;

}  // namespace creepwave
