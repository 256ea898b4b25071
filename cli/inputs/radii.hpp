#pragma once

#include <string>
#include <string_view>

#include "creepwave/body.hpp"

namespace creepwave::cli {

/// A radius, or a list or range of them, with each `surface`, `surface+5mm` or `surface-2mm`
/// written as a length. Warns of `+5mm`, which counts from the axis.
std::string resolve_radii(std::string_view text, const Cylinder& body);

/// The same for the RHO of RHO[,PHI[,Z]].
std::string resolve_place(std::string_view text, const Cylinder& body);

}  // namespace creepwave::cli
