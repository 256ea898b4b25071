#include "antennas/wire/geometry/geometry.hpp"
#include "antennas/wire/geometry/structure.hpp"

namespace creepwave {

std::vector<std::vector<std::array<double, 3>>> outline_of(const WireStructure& structure) {
  std::vector<std::vector<std::array<double, 3>>> lines;
  lines.reserve(structure.wires.size());
  for (const Wire& wire : structure.wires) {
    std::vector<std::array<double, 3>>& points =
        lines.emplace_back(wires::steps_of(wire.curve, 48) + 1);
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Vector3 place = wire.curve.at(wires::fraction(i, points.size() - 1)).place;
      points[i] = {place.x, place.y, place.z};
    }
  }
  return lines;
}

}  // namespace creepwave
