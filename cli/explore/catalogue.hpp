#pragma once

#include <string>

namespace creepwave::cli::explore {

/// A JavaScript module that exports the library's `bodies` and `tissues`, with lengths in mm.
std::string catalogue_module();

}  // namespace creepwave::cli::explore
