#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>

namespace creepwave::wires {

enum class Measure { length, capacitance, inductance, frequency, resistance };

struct DeckUnit {
  std::string_view name;
  /// In SI units.
  double value = 1;
  Measure measure = Measure::length;
};

/// One of the units that 4nec2's expressions have, in lower case.
inline std::optional<DeckUnit> find_deck_unit(std::string_view name) {
  constexpr std::array<DeckUnit, 11> units{{{"m", 1},
                                            {"cm", 1e-2},
                                            {"mm", 1e-3},
                                            {"in", 0.0254},
                                            {"ft", 0.3048},
                                            {"pf", 1e-12, Measure::capacitance},
                                            {"nf", 1e-9, Measure::capacitance},
                                            {"uf", 1e-6, Measure::capacitance},
                                            {"nh", 1e-9, Measure::inductance},
                                            {"uh", 1e-6, Measure::inductance},
                                            {"mh", 1e-3, Measure::inductance}}};
  for (const DeckUnit& unit : units) {
    if (name == unit.name) {
      return unit;
    }
  }
  return std::nullopt;
}

/// Those, and the further ones of a board.
inline std::optional<DeckUnit> find_board_unit(std::string_view name) {
  constexpr std::array<DeckUnit, 6> units{{{"um", 1e-6},
                                           {"mil", 25.4e-6},
                                           {"ff", 1e-15, Measure::capacitance},
                                           {"ph", 1e-12, Measure::inductance},
                                           {"ohm", 1, Measure::resistance},
                                           {"kohm", 1e3, Measure::resistance}}};
  const auto* unit = std::ranges::find(units, name, &DeckUnit::name);
  return unit == units.end() ? find_deck_unit(name) : *unit;
}

}  // namespace creepwave::wires
