#include "bodies/cylinder/sources/placed_currents.hpp"

#include "numeric/constants.hpp"

namespace creepwave {

std::vector<CurrentElement> elements_of(const Cylinder& cylinder, const TunedCylinder& body,
                                        const CurrentSet& set) {
  std::vector<CurrentElement> result;
  result.reserve(set.elements.size());
  for (const auto& [offset, along] : set.elements) {
    const double x = set.place.rho + offset.x;
    double rho = std::hypot(x, offset.y);
    // A coil round the axis has one radius, whose waves its elements share.
    if (!result.empty() && std::abs(rho - result.back().site.rho) < 8 * roundoff * rho) {
      rho = result.back().site.rho;
    }
    const double c = rho > 0 ? x / rho : 1;
    const double s = rho > 0 ? offset.y / rho : 0;
    const std::size_t region = cylinder.region_at(rho);
    result.push_back({{region, body.snapped(region, rho)},
                      std::atan2(offset.y, x),
                      offset.z,
                      {c * along.x + s * along.y, c * along.y - s * along.x, along.z}});
  }
  return result;
}

}  // namespace creepwave
