#pragma once

#include <array>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "creepwave/array.hpp"

namespace creepwave {

struct BoardState;

/// The default for boards. They take tolerances from 1e-1 down.
inline constexpr Options board_options{.tolerance = 5e-2};

/// A flat cell of a board's mesh.
struct BoardCell {
  enum class Kind { metal, port, load, dielectric };

  Kind kind = Kind::metal;
  /// Three or four, in their order round it: in m, along the board's own x, y and z.
  std::vector<std::array<double, 3>> corners;
  /// Of its charge. Metal has about as many again, for its current.
  std::size_t unknowns = 0;
};

/// Metal and dielectrics with their ports, which have no place yet. Its x is the local phi, y is z,
/// and z is rho. It is solved in free space when first needed, once for all places and bodies, and
/// its copies share that. Immutable to its users, cheap to copy, and safe to share between threads.
class Board {
 public:
  /// From the text of a board's file. Files of materials are sought from the working folder.
  static Board from_toml(std::string_view text);

  /// The path of a file, which new values for its symbols may follow, and `tilt=` and `turn=` in
  /// degrees: `watch.toml,arm=21.5mm,turn=90`. A KiCad board is simplified, and takes `feed=`,
  /// `part=`, `ground=`, `substrate-eps=` and `substrate-tand=`: `watch.kicad_pcb,feed=AE1.1`.
  static Board parse(std::string_view text);

  /// Whether `text` is meant for `parse`. It need not be valid.
  static bool is_named_by(std::string_view text);

  /// As Wires::turned. It shares what is solved.
  [[nodiscard]] Board turned(double tilt, double turn) const;

  /// Solves it in free space, and gives the mesh that meets the tolerance there.
  [[nodiscard]] std::vector<BoardCell> solve(double frequency,
                                             const Options& options = board_options) const;
  /// The mesh from which any low frequency starts. Nothing is solved.
  [[nodiscard]] std::vector<BoardCell> first_mesh() const;

  /// The complete state, with all that is solved so far, which `deserialise` restores with no need
  /// of any file. Another release may solve it again.
  [[nodiscard]] std::string serialise() const;
  static Board deserialise(std::string_view state);

  /// Whether they were read from the same text, and are turned alike.
  bool operator==(const Board& other) const;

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

/// Where the power that an array's ports accept goes, besides Feedpoint::efficiency. All are shares
/// of that power.
struct LostPower {
  /// What the body absorbs or guides.
  double body = 0;
  /// In the dielectrics of boards; and in any antenna's metal, loads and sleeves.
  double substrate = 0;
  double metal = 0;
  /// At or above the absolute error of each.
  double error = 0;
};

struct SweepWithLosses {
  std::vector<AntennaSweep> ports;
  /// For each frequency.
  std::vector<LostPower> on_body;
  std::vector<LostPower> in_free_space;
};

/// As `sweep_ports`, in the same time.
WithWarnings<SweepWithLosses> sweep_with_losses(const AnyBody& body, const AntennaArray& array,
                                                std::span<const double> frequencies,
                                                const Options& options = board_options);

/// The sum of the currents on the two faces of a sheet.
struct SurfaceCurrent {
  /// In A/m, along the board's own x, y and z. NaN off its metal.
  std::array<Complex, 3> density;
  /// An estimate of the absolute error of that. The density is infinite at an edge, so the
  /// tolerance holds only for what the current does as a whole.
  double error = 0;
};

/// On the board that is the array's `antenna`, at points along that board's own axes, for 1 W
/// accepted and with the phases of AntennaPlan.
WithWarnings<std::vector<SurfaceCurrent>> surface_current(
    const AnyBody& body, const AntennaArray& array, std::size_t antenna, double frequency,
    std::span<const std::array<double, 3>> points, const Options& options = board_options);

}  // namespace creepwave
