#pragma once

#include <span>

#include "formats/nec/cards.hpp"
#include "formats/nec/joining.hpp"

namespace creepwave::wires {

/// Sets the feed and the loads of `structure` from the EX and LD cards, and adds to its warnings.
void read_circuit(std::span<const Card> controls, std::span<const Segment> segments,
                  const Symmetry& symmetry, WireStructure& structure);

}  // namespace creepwave::wires
