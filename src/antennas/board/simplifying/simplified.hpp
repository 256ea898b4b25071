#pragma once

#include <optional>
#include <span>

#include "antennas/board/simplifying/artwork.hpp"

namespace creepwave::board {

struct Simplified {
  /// Its warnings say what was done.
  Layout layout;
  /// With more left out, to measure the effect. Nothing if that would be the same.
  std::optional<Layout> rougher;
};

/// As much as the antenna sees, and the solver can hold. The first of the gaps are the ports.
Simplified simplified(const Artwork& artwork, std::span<const Gap> gaps, std::size_t ports);

/// With all its copper and every via, which only a small board can be solved with.
Layout unsimplified(const Artwork& artwork, std::span<const Gap> gaps, std::size_t ports);

}  // namespace creepwave::board
