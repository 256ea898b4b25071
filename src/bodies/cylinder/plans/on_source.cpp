#include "creepwave/on_source.hpp"

#include <algorithm>
#include <cmath>

#include "bodies/cylinder/plans/frame.hpp"
#include "bodies/layering.hpp"

namespace creepwave {
namespace {

/// In radii. It keeps the square of a dipole's field, which goes as 1 / R^6, within a double's
/// range.
constexpr double least_source_distance = 1e-40;
/// An angle's rounding grows with its size. Past this many radians it is taken as exact, or else a
/// whole circle would be on the source.
constexpr double most_rounded_angle = 100;

/// The radius at which the methods take a point to be.
double effective_radius(const Cylinder& body, double rho) {
  const std::size_t region = body.region_at(rho);
  const std::vector<double>& radii = body.interfaces();
  return region < radii.size() && rho <= radii[region] + interface_rounding * body.radius()
             ? radii[region]
             : rho;
}

}  // namespace

bool is_on_source(const Cylinder& body, Point3 source, Point3 point) {
  // Most points are spared the rest: each radius moves onto an interface by one rounding at most.
  if (std::abs(point.rho - source.rho) >
      4 * interface_rounding * std::max(point.rho, body.radius())) {
    return false;
  }
  const double rho = effective_radius(body, point.rho);
  const double near = interface_rounding * rho + least_source_distance * body.radius();
  const double angle_size =
      std::clamp(std::max(std::abs(point.phi), std::abs(source.phi)), 1.0, most_rounded_angle);
  return std::abs(rho - effective_radius(body, source.rho)) <= near &&
         rho * std::abs(angle_between(point.phi, source.phi).high) <= near * angle_size &&
         std::abs(point.z - source.z) <= near + interface_rounding * std::abs(source.z);
}

bool is_on_source(const Cylinder& body, const Source& source, Point point) {
  const auto* line = std::get_if<LineSource>(&source);
  return line != nullptr &&
         is_on_source(body, Point3{line->rho, line->phi}, Point3{point.rho, point.phi});
}

}  // namespace creepwave
