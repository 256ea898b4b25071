#pragma once

#include <vector>

#include "bodies/sphere/geometry.hpp"

namespace creepwave::sphere {

/// Along each side of a patch.
inline constexpr std::size_t patch_nodes = 8;
inline constexpr std::size_t patch_columns = patch_nodes * patch_nodes;

/// Directions from the centre, as squares on the faces of a cube about it. Any may be split in
/// four.
class Patches {
 public:
  /// A direction, with its coordinates from -1 to 1 in its patch.
  struct Spot {
    std::size_t patch;
    double x;
    double y;
  };

  /// The first face looks along the first of the axes.
  explicit Patches(const LocalAxes& axes);

  /// With those that have been split.
  [[nodiscard]] std::size_t size() const { return squares_.size(); }
  [[nodiscard]] bool is_whole(std::size_t patch) const { return squares_[patch].first_part == 0; }
  void split(std::size_t patch);

  /// The `direction` may have any length but 0.
  [[nodiscard]] Spot locate(Vector3 direction) const;
  [[nodiscard]] Vector3 direction_of(Spot spot) const;
  /// Gauss's nodes, with x varying fastest.
  [[nodiscard]] std::vector<Vector3> columns(std::size_t patch) const;
  /// About the angle that a side spans.
  [[nodiscard]] double width(std::size_t patch) const;

 private:
  struct Square {
    std::size_t face;
    double x;
    double y;
    double half;
    std::size_t first_part = 0;
  };

  std::array<LocalAxes, 6> faces_;
  std::vector<Square> squares_;
};

}  // namespace creepwave::sphere
