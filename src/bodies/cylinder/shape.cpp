#include "bodies/cylinder/shape.hpp"

#include <algorithm>
#include <cmath>

#include "bodies/cylinder/response.hpp"
#include "creepwave/on_source.hpp"
#include "numeric/constants.hpp"

namespace creepwave {
namespace {

std::vector<Material> materials_of(const Cylinder& cylinder) {
  std::vector<Material> materials;
  for (std::size_t region = 1; region <= cylinder.interfaces().size(); ++region) {
    materials.push_back(cylinder.material_of(region));
  }
  return materials;
}

/// Of the part of a disc that has |y| below `half`, and x above `least`.
double area_beyond(double radius, double half, double least) {
  if (least < 0) {
    return 2 * area_beyond(radius, half, 0) - area_beyond(radius, half, -least);
  }
  if (least >= radius) {
    return 0;
  }
  const double y = std::min(half, std::sqrt((radius - least) * (radius + least)));
  const double x = std::sqrt((radius - y) * (radius + y));
  return y * (x - 2 * least) + radius * radius * std::atan2(y, x);
}

}  // namespace

CylinderShape::CylinderShape(const Cylinder& cylinder)
    : BodyShape(cylinder.interfaces(), materials_of(cylinder)), cylinder_(cylinder) {}

std::size_t CylinderShape::region_at(Point3 point) const { return cylinder_.region_at(point.rho); }

double CylinderShape::room_at(Point3 point) const {
  const std::vector<double>& radii = interfaces();
  const std::size_t region = region_at(point);
  const double above = region < radii.size() ? point.rho - radii[region] : HUGE_VAL;
  return above <= interface_rounding * radius()
             ? 0
             : std::min(above, region > 0 ? radii[region - 1] - point.rho : HUGE_VAL);
}

double CylinderShape::height_of(Point3 place, Vector3 offset) const {
  return std::hypot(place.rho + offset.x, offset.y) - radius();
}

double CylinderShape::least_height(Point3 place, Vector3 offset, Vector3 step) const {
  const double share = share_nearest({place.rho + offset.x, offset.y, 0}, {step.x, step.y, 0});
  return height_of(place, offset + share * step);
}

bool CylinderShape::coincide(Point3 a, Point3 b) const { return is_on_source(cylinder_, a, b); }

double CylinderShape::mass_in_cube(std::span<const double> densities, double face,
                                   double side) const {
  const std::vector<double>& radii = interfaces();
  double sum = 0;
  for (std::size_t i = 0; i < radii.size(); ++i) {
    sum += (densities[i + 1] - densities[i]) *
           (area_beyond(radii[i], side / 2, face - side) - area_beyond(radii[i], side / 2, face));
  }
  return side * sum;
}

void CylinderShape::check_frequency(double frequency) const {
  const TunedCylinder checked(cylinder_, frequency);
}

std::unique_ptr<const BodyResponse> CylinderShape::response(double frequency,
                                                            const Options& options) const {
  return std::make_unique<const CylinderResponse>(*this, frequency, within_usual(options));
}

AnyBody::AnyBody(const Cylinder& cylinder)
    : shape_(std::make_shared<const CylinderShape>(cylinder)) {}

Cylinder AnyBody::as_cylinder(double lowest, double highest) const {
  if (const auto* own = dynamic_cast<const CylinderShape*>(shape_.get())) {
    return own->cylinder();
  }
  if (!interfaces().empty()) {
    throw InputError(
        "line sources, poles, creeping waves and the power along a surface need a body that is the "
        "same at every z, and a sphere is not; take a cylinder, or a dipole or an antenna");
  }
  // Air scatters nothing at any size. This one needs few orders, and keeps a wide band in the
  // limits.
  check_frequency_is_positive(lowest);
  check_frequency_is_positive(highest);
  if (highest > 1e9 * lowest) {
    throw InputError(
        "in free space the highest frequency may be 1e9 times the lowest; split the band");
  }
  const double size = std::max(1e-3, 2e-6 * highest / lowest);
  return {size * speed_of_light / (2 * pi * highest), Material::air()};
}

}  // namespace creepwave
