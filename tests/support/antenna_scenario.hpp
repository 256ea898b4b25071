#pragma once

#include <string>

#include "creepwave/antenna.hpp"
#include "support/scenario.hpp"

namespace creepwave::testing {

struct AntennaScenario {
  Cylinder body;
  double frequency;
  AnyAntenna antenna;
  /// As the program takes the antenna, or the text of its deck.
  std::string text;

  [[nodiscard]] Point3 position() const;
  /// The same antenna somewhere else.
  [[nodiscard]] AnyAntenna moved_to(Point3 place) const;
  [[nodiscard]] std::string describe() const;
};

/// Tissue, sometimes under cloth, from a wrist to a flat phantom. Every region beneath the cloth
/// has a density.
Cylinder tissue_body(Random& random);

/// Straight wires, loops, and bent and branched ones with loads, from a thirtieth of a wavelength
/// to one and a half, between 100 MHz and 60 GHz.
AntennaScenario wire_scenario(Random& random, const Cylinder& body);

/// A point antenna above the body, or for an `implant` in a capsule in its core.
AntennaScenario point_scenario(Random& random, const Cylinder& body, bool implant);

}  // namespace creepwave::testing
