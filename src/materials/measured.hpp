#pragma once

#include <string_view>

#include "materials/material_file.hpp"

namespace creepwave {

/// Whether the decoded text has the columns of a permittivity or an index at some frequencies.
bool is_measured(std::string_view text, const MaterialFileOptions& options);

MaterialModel read_measured(std::string_view text, const MaterialFileOptions& options = {});

}  // namespace creepwave
