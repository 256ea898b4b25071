#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "creepwave/compare.hpp"
#include "formats/field_exports/field_table.hpp"

namespace creepwave::text {

/// Puts together the fullest set of components that `columns` give, with none counted twice, for
/// the `rows` of their table. The values keep the file's convention, and the points are left empty.
FieldData gather_components(const std::vector<const FieldColumn*>& columns,
                            const std::vector<std::size_t>& rows,
                            std::optional<Polarisation> polarisation);

}  // namespace creepwave::text
