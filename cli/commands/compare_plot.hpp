#pragma once

#include <string>
#include <vector>

#include "creepwave/compare.hpp"
#include "plot/figure.hpp"

namespace creepwave::cli {

/// The levels and the errors at each point: as curves where the points lie along one coordinate,
/// and otherwise as maps in the plane that they spread over most.
Figure draw_comparison(const FieldData& data, const Comparison& comparison, const AnyBody& body,
                       const std::string& title);

/// "Ex Ey Ez", or "|E|" for magnitudes.
std::string component_names(const FieldData& data);

}  // namespace creepwave::cli
