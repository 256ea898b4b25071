#pragma once

#include "options/arguments.hpp"
#include "output/format.hpp"

namespace creepwave::cli {

inline constexpr std::string_view missed_reference =
    "the field at --relative-to misses the tolerance, and so db does; choose another point";

/// Erho_re to Hz_im.
std::vector<Column> component_columns();
void warn_of_observers_on_source(std::size_t rows);

/// `field` for a source that is the same at every z: a line current or a plane wave.
int write_axial_field(Arguments& arguments);

}  // namespace creepwave::cli
