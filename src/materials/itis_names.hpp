#pragma once

#include <span>
#include <string_view>

namespace creepwave {

struct ItisTissue {
  std::string_view name;
  /// The one of `tissues()` whose permittivity it has, or "air".
  std::string_view tissue;
  /// In kg/m^3, where it differs from that tissue's.
  double density = 0;
};

/// Those that `find_tissue` does not know. A name that databases disagree on ends in "_itis".
std::span<const ItisTissue> itis_tissues();

/// In any letter case and word order; null if there is none.
const ItisTissue* find_itis_tissue(std::string_view name);

/// Whether the database gives it a permittivity that is none of Gabriel's.
bool has_itis_data_of_its_own(std::string_view name);

/// A warning for a name that is taken, although the databases disagree on it. Otherwise empty.
std::string_view itis_caution(std::string_view name);

}  // namespace creepwave
