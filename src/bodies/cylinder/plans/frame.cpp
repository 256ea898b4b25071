#include "bodies/cylinder/plans/frame.hpp"

#include <fmt/format.h>

#include <limits>

#include "bodies/layering.hpp"
#include "creepwave/on_source.hpp"
#include "numeric/constants.hpp"
#include "numeric/dual.hpp"
#include "numeric/split_constant.hpp"

namespace creepwave {

SplitConstant angle_between(double phi, double origin) {
  SplitConstant angle = split_sum(phi, -origin);
  if (std::abs(angle.high) <= pi) {
    return angle;
  }
  if (!(std::abs(angle.high) < 1e12)) {
    const auto reduce = [](long double x) { return std::atan2(std::sin(x), std::cos(x)); };
    const long double wide = reduce(reduce(phi) - reduce(origin));
    return {static_cast<double>(wide), static_cast<double>(wide - static_cast<double>(wide))};
  }
  const double turns = std::rint(angle.high / split_two_pi.high);
  return split_sum(std::fma(-turns, split_two_pi.high, angle.high),
                   angle.low - turns * split_two_pi.low);
}

void check_points(const Cylinder& cylinder, const TunedCylinder& body,
                  std::span<const Point> points) {
  double nearest = body.radii.front();
  double farthest = nearest;
  bool finite = true;
  for (const Point& point : points) {
    nearest = std::min(nearest, point.rho);
    farthest = std::max(farthest, point.rho);
    finite &= 0 * point.rho == 0 * point.phi;
  }
  if (!finite) {
    for (const Point& point : points) {
      check_radius(body, point.rho, "an observer");
    }
    throw InputError("an observer's angle is not finite");
  }
  check_radius(body, nearest, "an observer");
  check_radius(body, farthest, "an observer");
  if (body.core == Core::impedance && cylinder.region_at(nearest) > 0) {
    throw InputError(fmt::format(
        "an observer is at rho = {:g} m, inside the body, and the impedance boundary has no field "
        "there; use the exact boundary, or points from rho = {:g} m outward",
        nearest, cylinder.radius()));
  }
}

Frame::Frame(const Cylinder& cylinder, const Problem& problem, const Source& source,
             bool components)
    : cylinder_(cylinder),
      problem_(problem),
      source_(source),
      source_phi_(std::visit([](const auto& any) { return any.phi; }, source)),
      strength_(std::visit([](const auto& any) { return any.strength; }, source)),
      clear_of_body_(cylinder.radius() * (1 + 2 * interface_rounding)),
      components_(components),
      short_circuit_(problem.body.core == Core::conductor &&
                             problem.polarisation == Polarisation::ez
                         ? problem.body.radii.back()
                         : -1) {
  if (problem.source_is_at(short_circuit_)) {
    clear_of_body_ = HUGE_VAL;
  }
  tune();
}

Placement Frame::place_with_care(Point point, Observer& observer) const {
  const std::size_t region = cylinder_.region_at(point.rho);
  const SplitConstant angle = angle_between(point.phi, source_phi_);
  const double side = std::copysign(1.0, angle.high);
  observer = {problem_.body.snapped(region, point.rho), side * angle.high, side * angle.low};

  Placement placement{static_cast<std::uint8_t>(region), Placement::Kind::ordinary, side < 0};
  if (is_on_source(cylinder_, source_, point)) {
    placement.kind = Placement::Kind::on_source;
  } else if (region >= problem_.body.field_regions() || problem_.source_is_at(short_circuit_)) {
    placement.kind = Placement::Kind::without_field;
  } else if (observer.rho == short_circuit_) {
    placement.kind =
        components_ ? Placement::Kind::without_axial_field : Placement::Kind::without_field;
  }
  return placement;
}

Placement Frame::place_in(std::size_t region, double rho, double angle, Observer& observer) const {
  const TunedCylinder& body = problem_.body;
  const double inner = region < body.core_region() ? body.radii[region] : 0;
  const double outer = region > 0 ? body.radii[region - 1] : HUGE_VAL;
  observer = {rho < inner * (1 + interface_rounding) ? inner : std::min(rho, outer),
              std::clamp(angle, 0.0, pi), 0};
  const auto shorted =
      components_ ? Placement::Kind::without_axial_field : Placement::Kind::without_field;
  return {static_cast<std::uint8_t>(region),
          observer.rho == short_circuit_ ? shorted : Placement::Kind::ordinary, false};
}

/// From curl E = i w mu H, or curl H = -i w eps E.
FieldScale Frame::scale(std::size_t region) const {
  const bool electric = problem_.polarisation == Polarisation::ez;
  return {amplitude_, times(times(amplitude_, inverse(problem_.flux_divisor(region))),
                            Complex(0, electric ? -1 / vacuum_impedance : vacuum_impedance))};
}

FieldValue Frame::known_value(Placement placement) const {
  if (placement.kind == Placement::Kind::on_source) {
    const double nan = std::numeric_limits<double>::quiet_NaN();
    return {{nan, nan}, {nan, nan}, {nan, nan}, HUGE_VAL, Method::series};
  }
  FieldValue zero;
  if (components_) {
    mark_transverse(zero);
  }
  return zero;
}

void Frame::tune() {
  const auto unit = [&](const auto& any) {
    return any.amplitude(problem_.body, problem_.polarisation);
  };
  amplitude_ = times(strength_, std::visit(unit, problem_.source));
  transverse_scales_.resize(components_ ? problem_.body.field_regions() : 0);
  for (std::size_t region = 0; region < transverse_scales_.size(); ++region) {
    transverse_scales_[region] = {scale(region).transverse,
                                  1 / modulus(problem_.flux_divisor(region))};
  }
}

double Frame::floor(const Observer& observer) const {
  const auto size = [&](const auto& any) {
    return any.free_space_size(problem_.body, problem_.polarisation, observer.rho, observer.angle);
  };
  return floor_share * std::visit(size, problem_.source);
}

double Frame::relative_error(double error, double size, const Observer& observer) const {
  if (std::isinf(error)) {
    return HUGE_VAL;
  }
  const double least = size - error;
  const double ratio = error / (least > most_floor ? least : std::max(least, floor(observer)));
  return std::isfinite(size) && ratio >= 0 ? ratio + final_rounding : HUGE_VAL;
}

void Frame::improve_with_care(FieldValue& value, const UnitField& field, const Observer& observer,
                              Placement placement, Method method) const {
  FieldValue result{0, 0, 0, 0, method};
  if (placement.kind == Placement::Kind::ordinary) {
    result.axial = times(amplitude_, field.value);
    result.rel_err = relative_error(field.value_error, modulus(field.value), observer);
  }
  if (components_) {
    const auto [curl, weight] = transverse_scales_[placement.region];
    result.radial = times(placement.mirrored ? -curl : curl, field.angular);
    result.azimuthal = times(-curl, field.radial);
    const double size = std::sqrt(norm_of(field.radial) + norm_of(field.angular));
    result.rel_err = std::max(
        result.rel_err, relative_error(weight * field.gradient_error, weight * size, observer));
  }
  if (std::isinf(result.rel_err) &&
      !std::isfinite(norm_of(result.axial + result.radial + result.azimuthal))) {
    result = {0, 0, 0, HUGE_VAL, method};  // NaN is kept for an observer on the source
  }
  if (components_) {
    mark_transverse(result);
  }
  if (result.rel_err <= value.rel_err) {
    value = result;
  }
}

}  // namespace creepwave
