#include "bodies/shape.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "creepwave/on_source.hpp"

namespace creepwave {

void check_frequency_is_positive(double frequency) {
  if (!std::isfinite(frequency) || frequency <= 0) {
    throw InputError(
        fmt::format("the frequency is {} Hz; it must be positive and finite", frequency));
  }
}

double distance_between(Point3 a, Point3 b) {
  return std::hypot(std::abs(std::polar(b.rho, b.phi) - std::polar(a.rho, a.phi)), b.z - a.z);
}

BodyShape::BodyShape(std::vector<double> interfaces, std::vector<Material> materials)
    : interfaces_(std::move(interfaces)), materials_(std::move(materials)) {
  static const Material air = Material::air();
  materials_.insert(materials_.begin(), air);
}

const Material& BodyShape::material_of(std::size_t region) const {
  if (region >= materials_.size()) {
    throw InputError(fmt::format("no region {}; the last is {}", region, interfaces_.size()));
  }
  return materials_[region];
}

std::size_t BodyShape::region_at_height(double height) const {
  return static_cast<std::size_t>(
      std::ranges::count_if(interfaces_, [&](double own) { return height < own - radius(); }));
}

double BodyShape::room_in(std::size_t region, double height) const {
  return std::min(
      region < interfaces_.size() ? height - (interfaces_[region] - radius()) : HUGE_VAL,
      region > 0 ? interfaces_[region - 1] - radius() - height : HUGE_VAL);
}

std::vector<PointCurrent> BodyShape::seen_from(Point3 place, Point3 own,
                                               std::span<const PointCurrent> elements) const {
  const Vector3 origin = offset_of(place, own);
  const std::array<Vector3, 3> axes = axes_at(place, own);
  const auto turned = [&](Vector3 v) { return v.x * axes[0] + v.y * axes[1] + v.z * axes[2]; };
  std::vector<PointCurrent> seen;
  seen.reserve(elements.size());
  for (const auto& [offset, direction] : elements) {
    seen.push_back({origin + turned(offset), turned(direction)});
  }
  return seen;
}

Vector3 BodyShape::offset_of(Point3 place, Point3 point) const {
  const double angle = point.phi - place.phi;
  return {point.rho * std::cos(angle) - place.rho, point.rho * std::sin(angle), point.z - place.z};
}

Point3 BodyShape::point_at(Point3 place, Vector3 offset) const {
  return {std::hypot(place.rho + offset.x, offset.y),
          place.phi + std::atan2(offset.y, place.rho + offset.x), place.z + offset.z};
}

std::array<Vector3, 3> BodyShape::axes_at(Point3 place, Point3 point) const {
  const double c = std::cos(point.phi - place.phi);
  const double s = std::sin(point.phi - place.phi);
  return {{{c, s, 0}, {-s, c, 0}, {0, 0, 1}}};
}

const std::vector<double>& AnyBody::interfaces() const { return shape_->interfaces(); }

const Material& AnyBody::material_of(std::size_t region) const {
  return shape_->material_of(region);
}

bool AnyBody::is_sphere() const { return shape_->is_bounded(); }

double AnyBody::radius_of(Point3 place) const { return shape_->radius_of(place); }

Point3 AnyBody::at_radius(Point3 place, double radius) const {
  return shape_->at_radius(place, radius);
}

std::vector<std::string> AnyBody::check_band(double lowest, double highest) const {
  shape_->check_frequency(lowest);
  if (highest != lowest) {
    shape_->check_frequency(highest);
  }
  std::vector<std::string> warnings;
  for (std::size_t region = 1; region <= interfaces().size(); ++region) {
    for (std::string& warning : material_of(region).warnings(lowest, highest)) {
      if (std::ranges::count(warnings, warning) == 0) {
        warnings.push_back(std::move(warning));
      }
    }
  }
  return warnings;
}

bool is_on_source(const AnyBody& body, Point3 source, Point3 point) {
  return shape_of(body).coincide(source, point);
}

}  // namespace creepwave
