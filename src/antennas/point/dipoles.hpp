#pragma once

#include <string>
#include <string_view>

#include "creepwave/dipole.hpp"
#include "numeric/vector3.hpp"

namespace creepwave {

/// Throws InputError unless its direction is finite and not zero, and its strength finite.
Vector3 unit_direction_of(const Dipole& dipole);

/// Whether `text` is meant for parse_dipole. It need not be valid.
bool names_dipole(std::string_view text);

/// As parse_dipole reads it.
std::string name_of(const Dipole& dipole);

}  // namespace creepwave
