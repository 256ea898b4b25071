#pragma once

#include <optional>
#include <string>

#include "antennas/board/meshing/surface.hpp"

namespace creepwave::board {

/// Where sheets of no thickness, with the same current on both faces, are no good model.
struct SheetLimits {
  /// For a sheet that is thick beside its slits or its tracks.
  std::optional<std::string> too_thick;
  /// A lossy sheet that much other metal faces, or null. The layout must outlive it.
  const Conductor* faced = nullptr;

  SheetLimits(const Layout& layout, const Surface& outline);

  /// For that sheet, if its two faces carry their currents apart.
  [[nodiscard]] std::optional<std::string> one_sided_at(double frequency) const;
};

}  // namespace creepwave::board
