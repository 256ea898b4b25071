#pragma once

#include "options/arguments.hpp"

namespace creepwave::cli {

/// `field` for a point dipole.
int write_dipole_field(Arguments& arguments);

/// `field` for an antenna that accepts a given power.
int write_antenna_field(Arguments& arguments);

}  // namespace creepwave::cli
