#pragma once

#include <string_view>

#include "creepwave/dipole.hpp"
#include "options/arguments.hpp"

namespace creepwave::cli {

OptionSpec dipole_option();

/// "electric-rho", "magnetic-z" or "electric:0,0.6,0.8", with no place yet.
Dipole parse_dipole(std::string_view text);

/// RHO[,PHI[,Z]]
Point3 parse_position(std::string_view text, const Cylinder& body);

/// --dipole, at --source, with --strength.
Dipole read_dipole(const Arguments& arguments, const Cylinder& body);

}  // namespace creepwave::cli
