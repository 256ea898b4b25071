#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "formats/nec/layout.hpp"

namespace creepwave::wires {

/// The earlier strand that one lies on, from end to end and with the same radius.
struct Original {
  std::size_t strand = 0;
  bool reversed = false;
};

/// For each strand.
std::vector<std::optional<Original>> find_repeats(std::span<const Strand> strands);

/// Places this near are plainly meant to be one: a quarter of the radius, or of a shorter segment.
double near_miss_distance(const Strand& strand);

}  // namespace creepwave::wires
