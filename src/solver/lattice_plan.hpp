#pragma once

#include "methods/lattice/mode_lattice.hpp"
#include "solver/dipole_body.hpp"

namespace creepwave {

/// A lattice is checked against one that is coarser by this much.
inline constexpr double lattice_step = 3;
/// Doubles hold no more.
inline constexpr double most_lattice_nepers = 30;

/// The cheaper of the lattices that hold for the body.
ModeLattice plan_lattice(const DipoleBody& waves, const LatticeReach& reach, double nepers);

}  // namespace creepwave
