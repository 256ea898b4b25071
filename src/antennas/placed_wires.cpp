#include "antennas/placed_wires.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "numeric/constants.hpp"
#include "text/number.hpp"

namespace creepwave {
namespace {

/// In radii. Over a conductor, a current that is the same all round puts a wire's impedance out by
/// 5 % at the first, and by 0.8 % at the second: ln(2 h / a) stands for acosh(h / a).
constexpr double least_clearance = 2;
constexpr double least_quiet_clearance = 4;
/// Taking the current on the axis puts the radiation out by (k a)^2 / 2.
constexpr double most_thickness = 0.25;
constexpr double most_quiet_thickness = 0.15;
constexpr double most_wavelengths = 20;
/// The resistance of smaller wires is lost to rounding.
constexpr double least_wavelengths = 1e-5;
/// The echo's nodes go as the integral of 1 / height, and its modes as the square of the size over
/// the height.
constexpr double most_heights = 400;
/// Of a body's orders that the far field takes, and of its lobes.
constexpr double most_distance = 2e4;

double share_nearest(Vector3 start, Vector3 step) {
  const double square = dot(step, step);
  return square > 0 ? std::clamp(-dot(start, step) / square, 0.0, 1.0) : 0;
}

}  // namespace

PlacedWires::PlacedWires(const Cylinder& body, const WireAntenna& antenna)
    : wires_(antenna.wires), position_(antenna.position), body_radius_(body.radius()) {
  if (!(position_.rho >= 0) || !std::isfinite(position_.rho + position_.phi + position_.z)) {
    throw InputError("an antenna's rho, phi and z must be finite, and its rho not negative");
  }
  if (body.boundary() == Boundary::impedance) {
    throw InputError(
        "the impedance boundary is for line sources and plane waves; use the exact one with wires");
  }
  double heights = 0;
  for (const Wire& wire : structure().wires) {
    // A chord strays from its arc by under a tenth of the wire's radius, or 1e-4 of the arc's.
    const double turn = std::abs(wire.curve.turn);
    const int count = 1 + static_cast<int>(std::min(
                              turn / 0.03, std::sqrt(1.25 * turn * wire.length / wire.radius)));
    for (int i = 0; i < count; ++i) {
      const Vector3 start = wire.curve.at(1.0 * i / count).place;
      const Vector3 step = wire.curve.at((i + 1.0) / count).place - start;
      chords_.push_back({start, step, wire.radius});
      const double lowest = height_of(
          start + share_nearest({position_.rho + start.x, start.y, 0}, {step.x, step.y, 0}) * step);
      least_height_ = std::min(least_height_, lowest);
      least_clearance_ = std::min(least_clearance_, lowest / wire.radius);
      reach_ = std::max({reach_, length_of(start), length_of(start + step)});
      heights += length_of(step) / std::max(lowest, height_of(start + 0.5 * step));
    }
    length_ += wire.length;
  }
  if (least_clearance_ <= 1) {
    throw InputError(
        fmt::format("a wire {} the body: its axis comes to {:.3g} mm {} the surface, with the "
                    "antenna's origin at rho = {:g} m; move it out",
                    least_height_ < 0 ? "enters" : "touches", 1e3 * std::abs(least_height_),
                    least_height_ < 0 ? "below" : "above", position_.rho));
  }
  if (least_clearance_ < least_clearance * (1 - 1e-9)) {
    throw InputError(
        fmt::format("a wire is too thick for its height: its axis is {:.3g} radii above the "
                    "surface, and the model needs {:g}; raise it, or make it thinner",
                    least_clearance_, least_clearance));
  }
  heights = std::max(heights, reach_ / least_height_ / 2);
  if (heights > most_heights) {
    throw InputError(fmt::format(
        "the wires are {:.0f} times as long as they are high, and the limit is {:g}; raise them",
        std::ceil(heights), most_heights));
  }
}

std::vector<std::string> PlacedWires::check(const TunedCylinder& body) const {
  const std::string frequency = text::format_frequency(body.frequency);
  const double thickness =
      body.wavenumber * std::ranges::max(structure().wires, {}, &Wire::radius).radius;
  if (thickness > most_thickness) {
    throw InputError(
        fmt::format("a wire is too thick for the wavelength at {}: k0 times its radius is {:.3g}, "
                    "and the limit is {:g}",
                    frequency, thickness, most_thickness));
  }
  const double wavelengths = body.wavenumber * length_ / (2 * pi);
  if (wavelengths > most_wavelengths || wavelengths < least_wavelengths) {
    throw InputError(
        fmt::format("the wires are {:.3g} wavelengths long at {}, and the limits are {:g} and {:g}",
                    wavelengths, frequency, least_wavelengths, most_wavelengths));
  }
  if (body.wavenumber * (position_.rho + reach_) > most_distance) {
    throw InputError(
        fmt::format("the wires are too far from the axis at {}: k0 rho is {:.3g}, and the limit is "
                    "{:g}; use a point antenna there",
                    frequency, body.wavenumber * (position_.rho + reach_), most_distance));
  }
  std::vector<std::string> warnings;
  if (least_clearance_ < least_quiet_clearance * (1 - 1e-9)) {
    warnings.emplace_back(
        "a wire is less than 4 radii above the surface, where its current crowds toward the body; "
        "the model leaves that out, so expect errors of 1 to 5 % beyond rel_err");
  }
  if (thickness > most_quiet_thickness) {
    warnings.emplace_back(
        "k0 times a wire's radius is above 0.15, which is thick for the model; expect errors of 1 "
        "to 3 % beyond rel_err");
  }
  return warnings;
}

double PlacedWires::height_of(Vector3 point) const {
  return std::hypot(position_.rho + point.x, point.y) - body_radius_;
}

Vector3 PlacedWires::local(Point3 point) const {
  const double angle = point.phi - position_.phi;
  return {point.rho * std::cos(angle) - position_.rho, point.rho * std::sin(angle),
          point.z - position_.z};
}

Point3 PlacedWires::global(Vector3 point) const {
  return {std::hypot(position_.rho + point.x, point.y),
          position_.phi + std::atan2(point.y, position_.rho + point.x), position_.z + point.z};
}

PlacedWires::Nearest PlacedWires::nearest_to(Vector3 point) const {
  Nearest nearest{HUGE_VAL, 0};
  for (const Chord& chord : chords_) {
    const Vector3 start = chord.start - point;
    const double distance = length_of(start + share_nearest(start, chord.step) * chord.step);
    if (distance - chord.radius < nearest.distance - nearest.radius) {
      nearest = {distance, chord.radius};
    }
  }
  return nearest;
}

std::vector<CurrentElement> PlacedWires::elements(const WirePanels& panels) const {
  std::vector<CurrentElement> result;
  for (const auto& [place, along] : panels.nodes()) {
    const double x = position_.rho + place.x;
    double rho = std::hypot(x, place.y);
    // A coil round the axis has one radius, whose waves its elements share.
    if (!result.empty() && std::abs(rho - result.back().site.rho) < 8 * roundoff * rho) {
      rho = result.back().site.rho;
    }
    const double c = x / rho;
    const double s = place.y / rho;
    result.push_back({{0, rho},
                      std::atan2(place.y, x),
                      place.z,
                      {c * along.x + s * along.y, c * along.y - s * along.x, along.z}});
  }
  return result;
}

}  // namespace creepwave
