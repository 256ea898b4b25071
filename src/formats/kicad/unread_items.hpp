#pragma once

#include "antennas/board/simplifying/artwork.hpp"
#include "formats/kicad/drawings.hpp"

namespace creepwave::kicad {

/// The first point that an item gives, in the file's own coordinates.
Point2 place_of(const Node& item, const Frame& frame);

/// What lies on a copper layer, and is not read.
class UnreadItems {
 public:
  void add(std::string_view what, const Node& item, const Frame& frame, std::string_view layer);
  /// Text, a dimension, or what a later KiCad has added.
  void add_if_on_copper(const Node& item, const Frame& frame, const board::Artwork& artwork);
  /// Those that take away a part of a barrel.
  void add_second_drills(const Node& item, const Frame& frame);

  /// One for each kind, with the place of every item.
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  std::vector<std::pair<std::string, std::vector<std::string>>> places_;
};

}  // namespace creepwave::kicad
