#pragma once

#include "options/arguments.hpp"

namespace creepwave::cli {

/// `field` and `power` for a plane wave that is given as PHI,THETA.
int write_oblique_field(Arguments& arguments);
int write_oblique_power(const Arguments& arguments);

}  // namespace creepwave::cli
