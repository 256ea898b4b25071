#pragma once

#include <span>

#include "antennas/wire/element.hpp"

namespace creepwave {

/// An element at the nodes of Gauss's rule, by coordinate and then by node.
struct ElementNodes {
  std::array<std::array<double, element_nodes>, 3> place;
  std::array<std::array<double, element_nodes>, 3> velocity;
  const Wire* wire;
};

/// Over 377 ohm / 4 pi.
struct PairImpedance {
  ShapeBlock resistance;
  ShapeBlock reactance;
};

/// In free space, between `first` and each of `others`, by Gauss's rule alone.
void plain_impedances(const ElementNodes& first, std::span<const ElementNodes> others,
                      double wavenumber, std::span<PairImpedance> impedances);

}  // namespace creepwave
