#pragma once

#include <optional>
#include <variant>

#include "bodies/cylinder/sources/line_current.hpp"
#include "bodies/cylinder/sources/plane_wave.hpp"

namespace creepwave {

/// A source that is the same at every z, in units of its own. Each kind has:
/// - site(): the circle that it lies on, or nothing if it comes from outside;
/// - amplitude(): the axial field in SI units that a unit field stands for;
/// - free_space_size(): at or just below its unit field at a point, were there no body;
/// - creeping_strength(): the size of the waves that it launches, over a line current's;
/// - drive_pole(): how strongly it drives a mode of complex order;
/// - in its -inl.hpp, drive() for whole orders, and own_wave().
using AxialSource = std::variant<LineCurrent, IncomingPlane>;

/// A body, and a source at phi = 0 that is the same at every z.
struct Problem {
  TunedCylinder body;
  Polarisation polarisation = Polarisation::ez;
  AxialSource source;
  /// That of `source`.
  std::optional<Site> site;

  Problem(const Cylinder& cylinder, const Source& given, double frequency);
  void tune(const Cylinder& cylinder, double frequency);

  /// The region that holds the source's own wave.
  [[nodiscard]] std::size_t source_region() const { return site ? site->region : 0; }
  [[nodiscard]] bool source_is_at(double rho) const { return site && site->rho == rho; }
  [[nodiscard]] Complex flux_divisor(std::size_t region) const {
    return creepwave::flux_divisor(body.media[region], polarisation);
  }
};

/// Throws InputError unless both are finite.
void check_angle_and_strength(double phi, Complex strength);

}  // namespace creepwave
