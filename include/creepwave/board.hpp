#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "creepwave/antenna.hpp"

namespace creepwave {

struct BoardState;

/// The default for boards. They take tolerances from 1e-1 down.
inline constexpr Options board_options{.tolerance = 5e-2};

/// Metal and dielectrics with their ports, which have no place yet. Its x is the local phi, y is z,
/// and z is rho. It is solved in free space when first needed, once for all places and bodies, and
/// its copies share that. Immutable to its users, cheap to copy, and safe to share between threads.
class Board {
 public:
  /// From the text of a board's file. Files of materials are sought from the working folder.
  static Board from_toml(std::string_view text);

  /// The path of a file, which new values for its symbols may follow, and `tilt=` and `turn=` in
  /// degrees: `watch.toml,arm=21.5mm,turn=90`.
  static Board parse(std::string_view text);

  /// Whether `text` is meant for `parse`. It need not be valid.
  static bool is_named_by(std::string_view text);

  /// As Wires::turned. It shares what is solved.
  [[nodiscard]] Board turned(double tilt, double turn) const;

  /// The complete state, with all that is solved so far, which `deserialise` restores with no need
  /// of any file. Another release may solve it again.
  [[nodiscard]] std::string serialise() const;
  static Board deserialise(std::string_view state);

  /// For titles: its file.
  [[nodiscard]] const std::string& name() const;
  /// What a user should know of how it was read, or of the model's fit to its shape.
  [[nodiscard]] const std::vector<std::string>& warnings() const;
  /// A file of the board as it is solved: polygons alone, with no symbols, and not turned.
  [[nodiscard]] std::string to_toml() const;

 private:
  explicit Board(BoardState state);
  friend const BoardState& state_of(const Board& board) { return *board.state_; }
  std::shared_ptr<const BoardState> state_;
};

}  // namespace creepwave
