#pragma once

#include <optional>

#include "creepwave/dipole.hpp"

namespace creepwave::testing {

/// The field by matching Ez, Hz, Ephi and Hphi for each order and kz, in Arb at 128 bits. Its
/// `rel_err` is its own estimate, at most 1e-11. Empty where that would take more than `most_work`,
/// whose unit is one order at one kz and one interface: 10 to 20 microseconds.
///
/// It is wrong for a body that guides a backward wave in a dense region with Im k under 1e-3 k0:
/// the path then passes 0.1 k0 below the real kz axis, and so may pass that wave's pole.
std::optional<DipoleField> arb_dipole(const Cylinder& body, const Dipole& dipole, double frequency,
                                      Point3 point, double most_work);

/// The floor of the accuracy promise for E, in V/m.
double dipole_floor(const Dipole& dipole, double frequency, Point3 point);

}  // namespace creepwave::testing
