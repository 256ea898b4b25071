#include "antennas/board/meshing/warping.hpp"

namespace creepwave::board {

double distance_to(std::span<const Singularities::Line> lines, Vector3 point) {
  double least = HUGE_VAL;
  for (const auto& [from, to] : lines) {
    const Vector3 offset = from - point + share_nearest(from - point, to - from) * (to - from);
    least = std::min(least, dot(offset, offset));
  }
  return std::sqrt(least);
}

/// A density that goes as the inverse root of the distance is then constant.
std::array<double, 2> Singularities::ends_of(Vector3 from, Vector3 to, bool is_metal) const {
  constexpr std::array least_slopes{0.0, 0.0, 0.25, 0.15, 0.5};
  constexpr double soft = 0.25;
  std::array<double, 2> slopes{1, 1};
  for (std::size_t kind = 0; kind < lines_.size(); ++kind) {
    const double middle = distance_to(lines_[kind], 0.5 * (from + to));
    for (std::size_t end = 0; end < 2 && middle > 2 * resolution_ && !lines_[kind].empty(); ++end) {
      const double own = distance_to(lines_[kind], end == 0 ? from : to);
      slopes[end] =
          std::min(slopes[end], std::max({own > 2 * resolution_ ? std::sqrt(own / middle) : 0,
                                          least_slopes[kind], is_metal ? 0 : soft}));
    }
  }
  for (double& slope : slopes) {
    slope = slope > 0.6 ? 1 : slope;
  }
  return slopes;
}

void Singularities::warp(Cell& cell) const {
  const bool is_metal = cell.face.is_metal();
  if (cell.is_triangle()) {
    const std::array corners{cell.corners[0], cell.corners[1], cell.corners[2]};
    double least = HUGE_VAL;
    for (std::size_t turns = 0; turns < 3; ++turns) {
      const Vector3 apex = corners[(turns + 2) % 3];
      const std::array base{corners[turns], corners[(turns + 1) % 3]};
      const auto first = ends_of(base[0], apex, is_metal);
      const auto second = ends_of(base[1], apex, is_metal);
      const double narrowness =
          length_of(base[1] - base[0]) / (length_of(apex - base[0]) + length_of(apex - base[1]));
      const double unlikeness =
          std::abs(first[0] - second[0]) + std::abs(first[1] - second[1]) + 0.3 * narrowness;
      if (unlikeness < least) {
        least = unlikeness;
        cell.corners = {base[0], base[1], apex, apex};
      }
    }
  }
  for (std::size_t side = 0; side < 4; ++side) {
    const auto [from, to] = Cell::ends_of(cell.is_triangle() && side == 1 ? 0 : side);
    const auto [start, end] = ends_of(cell.corners[from], cell.corners[to], is_metal);
    cell.warps[side] = Warp::with_ends(start, end);
  }
}

}  // namespace creepwave::board
