#pragma once

#include <array>
#include <string>
#include <vector>

#include "creepwave/board.hpp"
#include "support/scenario.hpp"

namespace creepwave::testing {

/// A board's file, in mm, that can be turned or mirrored as it is written.
class BoardDrawing {
 public:
  using Corner = std::array<double, 2>;
  using Corners = std::vector<Corner>;

  static Corners rectangle(double x0, double y0, double x1, double y1) {
    return {{x0, y0}, {x1, y0}, {x1, y1}, {x0, y1}};
  }

  /// `more` is further lines of its table.
  void add_metal(const Corners& corners, std::array<double, 2> z, const std::string& more = "",
                 const std::vector<Corners>& holes = {});
  void add_dielectric(const Corners& corners, std::array<double, 2> z, const std::string& material);
  void add_via(Corner at, std::array<double, 2> z, double diameter);
  /// A load, if it has any `parts`.
  void add_gap(Corner from, Corner to, std::array<double, 2> z, double width,
               const std::string& parts = "");

  /// An upright gap lies along x, and so allows only half turns.
  [[nodiscard]] bool has_upright_gap() const { return has_upright_gap_; }
  /// Mirrored in x, and then turned by `angle` radians.
  [[nodiscard]] std::string text(double angle = 0, bool is_mirrored = false) const;
  [[nodiscard]] Board board(double angle = 0, bool is_mirrored = false) const {
    return Board::from_toml(text(angle, is_mirrored));
  }

 private:
  /// Each {} stands for the next of its corners, as two numbers.
  struct Table {
    std::string form;
    Corners corners;
  };

  std::vector<Table> tables_;
  bool has_upright_gap_ = false;
};

struct BoardScenario {
  BoardDrawing drawing;
  std::string kind;
  double frequency;
  std::string body;
  /// In m.
  double clearance;

  [[nodiscard]] std::string describe() const;
};

/// Inverted-Fs, meanders, bow ties, slots, patches, raised inverted-Fs and loops: in air or on one
/// or two substrates, perfect or of copper, some with a block or a load, and near their resonances.
BoardScenario board_scenario(Random& random);

}  // namespace creepwave::testing
