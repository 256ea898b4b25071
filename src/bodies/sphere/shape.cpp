#include "bodies/sphere/shape.hpp"

#include "bodies/layering.hpp"
#include "bodies/sphere/response.hpp"
#include "numeric/constants.hpp"

namespace creepwave {

AnyBody AnyBody::sphere(double radius, const Material& core, const std::vector<Layer>& layers) {
  std::vector<Material> materials;
  std::ranges::transform(layers, std::back_inserter(materials), &Layer::material);
  materials.push_back(core);
  return AnyBody(std::make_shared<const sphere::SphereShape>(interface_radii(radius, layers),
                                                             std::move(materials)));
}

namespace sphere {

double SphereShape::radius_of(Point3 place) const {
  return place.z == 0 ? place.rho : std::hypot(place.rho, place.z);
}

Point3 SphereShape::at_radius(Point3 place, double radius) const {
  const double own = radius_of(place);
  return place.z == 0 ? Point3{radius, place.phi, 0}
                      : toward(radius, place.phi, place.rho / own, place.z / own);
}

std::size_t SphereShape::region_at(Point3 point) const {
  return region_among(interfaces(), radius_of(point));
}

double SphereShape::room_at(Point3 point) const {
  const double room = room_in(region_at(point), radius_of(point) - radius());
  return room <= interface_rounding * radius() ? 0 : room;
}

double SphereShape::height_of(Point3 place, Vector3 offset) const {
  return length_of(Vector3{radius_of(place), 0, 0} + offset) - radius();
}

double SphereShape::least_height(Point3 place, Vector3 offset, Vector3 step) const {
  return height_of(place,
                   offset + share_nearest(Vector3{radius_of(place), 0, 0} + offset, step) * step);
}

/// Places at one radius differ in its last digits, by their latitudes.
Point3 SphereShape::representative(Point3 place) const {
  constexpr double spare_digits = 64;
  const double own = radius_of(place);
  return {(own + spare_digits * own) - spare_digits * own, 0, 0};
}

bool SphereShape::coincide(Point3 a, Point3 b) const {
  constexpr double most_rounded_angle = 100;
  const double near = 2 * interface_rounding * radius_of(a) + 4 * least_radius_share * radius();
  if (std::abs(a.z - b.z) > near || std::abs(a.rho - b.rho) > near) {
    return false;
  }
  return a.rho * std::abs(std::remainder(a.phi - b.phi, 2 * pi)) <=
         near * std::clamp(std::max(std::abs(a.phi), std::abs(b.phi)), 1.0, most_rounded_angle);
}

double SphereShape::mass_in_cube(std::span<const double> densities, double face,
                                 double side) const {
  double sum = 0;
  for (std::size_t i = 0; i < interfaces().size(); ++i) {
    sum += (densities[i + 1] - densities[i]) * 4 *
           ball_in_box(interfaces()[i], {face - side, 0, 0}, {face, side / 2, side / 2});
  }
  return sum;
}

Vector3 SphereShape::offset_of(Point3 place, Point3 point) const {
  // With the longitude of `place` taken out, a like point is exactly no way off.
  const Point3 own{place.rho, 0, place.z};
  return components_in(local_axes(own),
                       position_of({point.rho, point.phi - place.phi, point.z}) - position_of(own));
}

Point3 SphereShape::point_at(Point3 place, Vector3 offset) const {
  const Point3 own{place.rho, 0, place.z};
  Point3 point = as_point(position_of(own) + along(local_axes(own), offset), 0);
  point.phi += place.phi;
  return point;
}

std::array<Vector3, 3> SphereShape::axes_at(Point3 place, Point3 point) const {
  const LocalAxes own = local_axes({place.rho, 0, place.z});
  LocalAxes axes = local_axes({point.rho, point.phi - place.phi, point.z});
  for (Vector3& axis : axes) {
    axis = components_in(own, axis);
  }
  return axes;
}

std::array<Vector3, 3> SphereShape::field_axes(Point3 place, Point3 point) const {
  return axes_at(place, {1, point.phi, 0});
}

void SphereShape::check_frequency(double frequency) const {
  const TunedSphere checked(*this, frequency);
}

std::unique_ptr<const BodyResponse> SphereShape::response(double frequency,
                                                          const Options& options) const {
  check_options(within_usual(options));
  return std::make_unique<const SphereResponse>(*this, frequency, options);
}

}  // namespace sphere
}  // namespace creepwave
