#include "bodies/sphere/dose/patches.hpp"

#include "numeric/gauss_rule.hpp"

namespace creepwave::sphere {

Patches::Patches(const LocalAxes& axes) {
  for (std::size_t face = 0; face < faces_.size(); ++face) {
    faces_[face] = {(face < 3 ? 1 : -1) * axes[face % 3], axes[(face + 1) % 3],
                    axes[(face + 2) % 3]};
    squares_.push_back({face, 0, 0, 1});
  }
}

void Patches::split(std::size_t patch) {
  const Square whole = squares_[patch];
  squares_[patch].first_part = squares_.size();
  const double half = whole.half / 2;
  for (const double y : {whole.y - half, whole.y + half}) {
    for (const double x : {whole.x - half, whole.x + half}) {
      squares_.push_back({whole.face, x, y, half});
    }
  }
}

Patches::Spot Patches::locate(Vector3 direction) const {
  const std::array parts{dot(faces_[0][0], direction), dot(faces_[1][0], direction),
                         dot(faces_[2][0], direction)};
  const auto axis = static_cast<std::size_t>(
      std::ranges::max_element(parts, {}, [](double own) { return std::abs(own); }) -
      parts.begin());
  const double scale = 1 / (std::abs(parts[axis]) + 1e-300);
  Spot spot{parts[axis] < 0 ? axis + 3 : axis, scale * parts[(axis + 1) % 3],
            scale * parts[(axis + 2) % 3]};
  while (!is_whole(spot.patch)) {
    spot = {squares_[spot.patch].first_part + (spot.x < 0 ? 0 : 1) + (spot.y < 0 ? 0 : 2),
            2 * spot.x + (spot.x < 0 ? 1 : -1), 2 * spot.y + (spot.y < 0 ? 1 : -1)};
  }
  return spot;
}

Vector3 Patches::direction_of(Spot spot) const {
  const Square& own = squares_[spot.patch];
  const Vector3 direction =
      along(faces_[own.face], {1, own.x + own.half * spot.x, own.y + own.half * spot.y});
  return (1 / length_of(direction)) * direction;
}

std::vector<Vector3> Patches::columns(std::size_t patch) const {
  std::vector<Vector3> found;
  for (const double y : gauss_rule(patch_nodes).nodes) {
    for (const double x : gauss_rule(patch_nodes).nodes) {
      found.push_back(direction_of({patch, x, y}));
    }
  }
  return found;
}

double Patches::width(std::size_t patch) const {
  const Square& own = squares_[patch];
  return 2 * own.half / std::sqrt(1 + own.x * own.x + own.y * own.y);
}

}  // namespace creepwave::sphere
