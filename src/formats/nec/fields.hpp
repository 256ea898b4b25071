#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "formats/nec/expression.hpp"

namespace creepwave::wires {

struct Fields {
  /// One that is left blank is empty.
  std::vector<std::string> texts;
  /// They fit the fixed columns, but would also make sense if counted off between blanks.
  bool ambiguous = false;
  /// How a word was read that could be a unit or the start of a remark.
  std::string note = {};
};

/// Divides `rest`, which follows the `name` of a card whose first fields are 2 or 4 `integers`.
/// `has_gs` is whether the deck has a GS card.
Fields split_fields(std::string_view name, std::string_view rest, std::size_t integers,
                    const Symbols& symbols, bool has_gs);

}  // namespace creepwave::wires
