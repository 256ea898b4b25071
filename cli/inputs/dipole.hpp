#pragma once

#include <string_view>

#include "creepwave/dipole.hpp"
#include "options/arguments.hpp"

namespace creepwave::cli {

OptionSpec dipole_option();

/// --dipole, at --source, with --strength.
Dipole read_dipole(const Arguments& arguments, const AnyBody& body);

}  // namespace creepwave::cli
