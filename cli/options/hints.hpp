#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "options/arguments.hpp"

namespace creepwave::cli {

/// The command's own options that `name` could be meant for, as a slip or as another word for the
/// same thing. None has its dashes.
std::vector<std::string> nearest_options(std::string_view name, const Arguments& arguments);

}  // namespace creepwave::cli
