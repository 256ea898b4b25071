#pragma once

#include "inputs/observers.hpp"
#include "options/arguments.hpp"
#include "output/format.hpp"

namespace creepwave::cli {

inline constexpr std::string_view missed_reference =
    "the field at --relative-to misses the tolerance, and so db does; choose another point";

/// Erho_re to Hz_im.
std::vector<Column> component_columns(bool is_cartesian = false);
/// Ex_re to Hy_im.
std::vector<Column> cartesian_columns();

inline constexpr const char* no_point_inside =
    "the SAR is 0, since no point is inside the body; one on the surface counts as outside";

/// Refuses --sar if an observer is in a lossy region that has no density.
void check_local_sar(const Arguments& arguments, const AnyBody& body, const Observers& observers,
                     const text::Sequence& frequencies);

inline constexpr std::string_view on_the_source = "on the source, where the field is infinite";
void warn_of_observers_on_source(std::size_t rows, std::string_view where = on_the_source);

/// `field` for a source that is the same at every z: a line current or a plane wave.
int write_axial_field(Arguments& arguments);

}  // namespace creepwave::cli
