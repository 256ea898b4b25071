#include "antennas/board/meshing/cell.hpp"

namespace creepwave::board {
namespace {

/// Where a function that is negative at 0 and positive at 1 changes its sign.
template <class Function>
double bisected(const Function& function) {
  double middle = 0.5;
  double step = 0.25;
  for (int halving = 0; halving < 14; ++halving, step /= 2) {
    middle += function(middle) < 0 ? step : -step;
  }
  return middle;
}

}  // namespace

double Warp::inverse(double value) const {
  return bisected([&](double s) { return at(s) - value; });
}

CellShape::CellShape(const Cell& cell) : normal_(cell.normal()) {
  for (std::size_t side = 0; side < 4; ++side) {
    // Sides 0 and 3 run anticlockwise.
    sides_[side] = {cell.corners[Cell::ends_of(side)[0]], cell.step_of(side),
                    (side % 3 == 0 ? 1 : -1) * cross(cell.step_of(side), normal_)};
  }
}

Vector3 CellShape::nearest_to(Vector3 point) const {
  Vector3 nearest = point - dot(point - sides_[0].start, normal_) * normal_;
  double least = HUGE_VAL;
  for (const auto& [start, step, outward] : sides_) {
    if (dot(point - start, outward) > 0) {
      const Vector3 own = start + share_nearest(start - point, step) * step;
      if (const double square = dot(own - point, own - point); square < least) {
        least = square;
        nearest = own;
      }
    }
  }
  return nearest;
}

std::array<double, 2> Cell::parameters_of(Vector3 point) const {
  const Vector3 up = normal();
  const Vector3 twist = step_of(1) - step_of(0);
  const Vector3 offset = point - corners[0];
  // The lines of one u are straight, and do not cross within the cell.
  const auto past = [&](double u) {
    return dot(cross(u * step_of(0) - offset, step_of(2) + u * twist), up);
  };
  double u = bisected(past);
  const double near = std::min(u, 1 - u) / 2;
  if (const double rise = past(u + near) - past(u - near); rise > 0) {
    u = std::clamp(u - past(u) * 2 * near / rise, 0.0, 1.0);
  }
  const double v = share_nearest(u * step_of(0) - offset, step_of(2) + u * twist);
  double s = u;
  double t = v;
  const bool is_blended = warps[0].terms != warps[1].terms || warps[2].terms != warps[3].terms;
  for (int round = 0; round < (is_blended ? 5 : 1); ++round) {
    s = bisected([&](double own) { return (1 - t) * warps[0].at(own) + t * warps[1].at(own) - u; });
    t = bisected([&](double own) { return (1 - s) * warps[2].at(own) + s * warps[3].at(own) - v; });
  }
  return {s, t};
}

}  // namespace creepwave::board
