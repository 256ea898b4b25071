#pragma once

#include <string>
#include <vector>

#include "antennas/board/layout/region.hpp"
#include "creepwave/board.hpp"
#include "support/scenario.hpp"

namespace creepwave::testing {

/// A KiCad 8 board, in mm. Net 1 is GND, whose zones are filled round all the rest.
class KicadDrawing {
 public:
  using Point = board::Point2;

  /// From the front. There is one more layer of copper than of these.
  KicadDrawing(double width, double length, std::vector<double> laminates);

  [[nodiscard]] std::size_t layers() const { return laminates_.size() + 1; }

  /// Layers count from the front, and net 0 is none.
  void add_track(const std::vector<Point>& line, double width, int net, std::size_t layer = 0);
  void add_polygon(const board::Ring& ring, std::size_t layer = 0);
  void add_via(Point at, int net);
  /// On the front. Its pads are numbered from 1.
  void add_part(const std::string& reference, const std::vector<std::pair<Point, int>>& pads,
                Point size);
  void add_ground(const board::Region& area, std::size_t layer, double clearance);

  [[nodiscard]] std::string text() const;

 private:
  [[nodiscard]] std::string name_of(std::size_t layer) const;
  void keep_clear(const board::Region& copper, int net, std::size_t layer);

  Point sides_;
  std::vector<double> laminates_;
  std::string items_;
  /// By layer, in m: the copper of other nets than the ground's.
  std::vector<board::Region> taken_;
};

struct KicadScenario {
  std::string text;
  std::string feed;
  std::string kind;
};

/// Inverted-Fs and monopoles for about 2.45 GHz, on two or four layers, with feed lines,
/// stitching and other nets. They are small enough to be solved whole.
KicadScenario kicad_scenario(Random& random);

/// By way of a file, with the settings that follow its name.
Board kicad_board(const std::string& text, const std::string& settings);
/// With all its copper and every via.
Board whole_kicad_board(const std::string& text, const std::string& feed);

}  // namespace creepwave::testing
