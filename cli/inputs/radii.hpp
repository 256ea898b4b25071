#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "creepwave/any_body.hpp"

namespace creepwave::cli {

/// As text::resolve_radii. Its warnings are given.
std::string resolve_radii(std::string_view text, const AnyBody& body,
                          const std::function<double(double)>& clear = {});

/// The same for the RHO of RHO[,PHI[,Z]].
std::string resolve_place(std::string_view text, const AnyBody& body);

}  // namespace creepwave::cli
