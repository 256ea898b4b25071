#pragma once

#include "antennas/board/simplifying/artwork.hpp"

namespace creepwave::board {

/// No mesh of more fits in the memory.
inline constexpr std::size_t most_plain_corners = 1000;

[[noreturn]] void refuse_as_too_intricate();

/// How much is left out. The rougher copy moves each choice by about what is not known of it.
struct Roughness {
  /// Of all the sizes that count as small.
  double scale = 1;
  bool is_copy = false;
  /// Otherwise only the outer ones stay, and those that the antenna faces.
  bool keeps_all_planes = false;
};

/// What an antenna sees of the detail round it.
class Sight {
 public:
  Sight(const Region& antenna, double board_size, Roughness roughness);

  [[nodiscard]] double distance_to(Point2 point) const {
    return length_of(nearest_on(sides_, point) - point);
  }
  [[nodiscard]] double distance_to(const Region& region) const;
  /// How far an edge may move.
  [[nodiscard]] double tolerance_at(Point2 point) const { return tolerance(distance_to(point)); }
  [[nodiscard]] double tolerance(double distance) const;
  /// Whether a hole, a slit or a piece of copper is large enough for its distance.
  [[nodiscard]] bool sees(const Region& detail, double faintness = 1) const;

 private:
  std::vector<Segment> sides_;
  double board_size_;
  double scale_;
};

}  // namespace creepwave::board
