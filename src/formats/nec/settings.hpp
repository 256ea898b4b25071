#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "antennas/wire/geometry/coat.hpp"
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

/// Whether it is `tilt` or `turn`.
bool is_turning(const Setting& setting);

struct Turning {
  /// In radians.
  double tilt = 0;
  double turn = 0;
  /// The other settings, as a list.
  std::string rest;
};

Turning split_turning(std::span<const Setting> settings);

/// The sleeve that they give. A deck's own symbol `coat` is meant if no `coat-eps` goes with it.
Coat coat_of(std::span<const Setting> settings, const Symbols::Numbers& symbols);

/// The cards, with the symbols' new values. One with a unit is converted to the unit in which the
/// deck uses that symbol.
Cards read_cards_with(std::string_view deck, std::span<const Setting> settings);

}  // namespace creepwave::wires
