#pragma once

#include <gmock/gmock.h>

#include <algorithm>
#include <string_view>

#include "creepwave/antenna.hpp"

namespace creepwave::testing {

inline PlacedAntenna antenna_at(std::string_view text, Point3 place, double capsule = 0) {
  return PlacedAntenna::parse(text, capsule).at(place);
}

inline PlacedAntenna deck_at(const std::string& cards, Point3 place = {}) {
  return WireAntenna{Wires::from_nec("CE\n" + cards + "\nEN\n"), place};
}

inline WithWarnings<TwoPort> link_of(const AnyBody& body, const PlacedAntenna& tx,
                                     const PlacedAntenna& rx, double frequency,
                                     double tolerance = 1e-3) {
  const Point3 place = rx.place();
  auto found =
      sweep_two_ports(body, tx, rx, {&place, 1}, {&frequency, 1}, 50, {.tolerance = tolerance});
  return {found.value[0][0], std::move(found.warnings)};
}

inline bool says(const std::vector<ModelWarning>& warnings, std::string_view phrase) {
  return std::ranges::any_of(warnings, [&](const ModelWarning& warning) {
    return warning.text().find(phrase) != std::string::npos;
  });
}

}  // namespace creepwave::testing
