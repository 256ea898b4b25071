#pragma once

#include <string>

#include "antennas/board/layout/layout.hpp"
#include "antennas/board/layout/region.hpp"

namespace creepwave::board {

inline constexpr double millimetre = 1e-3;

/// A whole circuit board as it is made, in m and along its own axes.
struct Artwork {
  static constexpr std::size_t no_net = 0;

  struct Layer {
    std::string name;
    double z = 0;
    double thickness = 0;
  };
  struct Laminate {
    double permittivity = 0;
    double loss_tangent = 0;
  };
  struct Piece {
    Region shape;
    std::size_t layer = 0;
    std::size_t net = no_net;
    /// A pad or a zone, and no track or drawing.
    bool is_land = false;
  };
  /// The plated wall of a via or a hole, from one layer up to another.
  struct Barrel {
    Point2 at;
    double diameter = 0;
    std::size_t low = 0;
    std::size_t high = 0;
    std::size_t net = no_net;
  };
  struct Pad {
    /// Among `footprints`.
    std::size_t footprint = 0;
    std::string number;
    std::size_t net = no_net;
    Point2 centre;
    /// Of length 1, along a side.
    Point2 axis;
    /// By layer, and empty where it has no copper. For a custom pad this is its anchor.
    std::vector<Region> shapes;
  };
  struct Footprint {
    std::string reference;
    /// Its name in its library, and its value.
    std::string description;
  };

  /// From the back to the front, and what lies between each and the next.
  std::vector<Layer> layers;
  std::vector<Laminate> laminates;
  Region outline;
  std::vector<Piece> pieces;
  std::vector<Barrel> barrels;
  std::vector<Pad> pads;
  std::vector<Footprint> footprints;
  std::vector<std::string> nets{""};
  /// Among those.
  std::size_t ground = no_net;

  /// Of the pieces on a layer that `pick` takes.
  template <class Pick>
  [[nodiscard]] Region copper_on(std::size_t layer, const Pick& pick) const {
    Region all;
    for (const Piece& piece : pieces) {
      if (piece.layer == layer && pick(piece)) {
        append(all, piece.shape);
      }
    }
    return united(all);
  }
  [[nodiscard]] Region copper_on(std::size_t layer) const {
    return copper_on(layer, [](const Piece& /*piece*/) { return true; });
  }
  /// "C1.2".
  [[nodiscard]] std::string name_of(const Pad& pad) const {
    return footprints[pad.footprint].reference + '.' + pad.number;
  }
};

}  // namespace creepwave::board
