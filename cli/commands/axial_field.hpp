#pragma once

#include "options/arguments.hpp"

namespace creepwave::cli {

/// `field` for a source that is the same at every z: a line current or a plane wave.
int write_axial_field(Arguments& arguments);

}  // namespace creepwave::cli
