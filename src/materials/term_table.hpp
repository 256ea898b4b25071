#pragma once

#include <string_view>

#include "materials/material_file.hpp"

namespace creepwave {

/// Whether the decoded text has the columns of Debye or Cole-Cole terms, with a row for each
/// tissue.
bool is_term_table(std::string_view text, const MaterialFileOptions& options);

MaterialModel read_term_table(std::string_view text, const MaterialFileOptions& options);

}  // namespace creepwave
