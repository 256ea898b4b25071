#pragma once

#include <functional>

#include "antennas/board/meshing/arrangement.hpp"

namespace creepwave::board {

/// Three or four vertices, anticlockwise and convex.
using Tile = std::vector<int>;

/// Off its centre, which often lies on the line along which two shapes abut, and so in neither.
Point2 point_within(const Tile& tile, const Vertices& vertices);

/// Covers the parts of an arrangement that `is_wanted`, and cuts none of its edges. With `size_at`
/// it also lays a row of tiles along the edges of wide parts, and keeps the rest to that size.
std::vector<Tile> tiles_of(const Arrangement& arrangement,
                           const std::function<bool(Point2)>& is_wanted,
                           const std::function<double(Point2)>& size_at = {});

}  // namespace creepwave::board
