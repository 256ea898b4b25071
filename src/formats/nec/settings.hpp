#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/nec/cards.hpp"

namespace creepwave::wires {

/// NAME=VALUE after a deck's path: a new value for a symbol, or a setting such as `tilt`.
struct Setting {
  /// In lower case.
  std::string name;
  std::string value;
};

/// From "half=27mm,tilt=90".
std::vector<Setting> parse_settings(std::string_view list);

/// Whether it is a setting of any deck, and so not for a symbol.
bool is_own_setting(const Setting& setting);

/// The cards, with the symbols' new values. One with a unit is converted to the unit in which the
/// deck uses that symbol.
Cards read_cards_with(std::string_view deck, std::span<const Setting> settings);

}  // namespace creepwave::wires
