#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "creepwave/dipole.hpp"
#include "support/scenario.hpp"

namespace creepwave::testing {

enum class DipoleRegime : std::uint8_t {
  /// Tissue with cloth or air gaps, 10 MHz to 200 GHz; implants, and heights from 10 um.
  everyday,
  /// The bodies and places of `awkward_scenario`, with k0 a from 1e-4 to 300; shielded rods.
  awkward,
  /// Far round a body at 10 to 200 GHz, on helical paths up to grazing.
  shadow,
  /// Pairs from 50 um apart, on or near an interface.
  close,
  /// k0 a from 300 to 1e4, with the observers within 50 wavelengths of the source.
  large,
  /// The observers or the source out to k0 rho = 1e6, at any elevation.
  far,
};

inline constexpr std::array<std::string_view, 6> dipole_regime_names{
    "everyday", "awkward", "shadow", "close", "large", "far"};

struct DipoleScenario {
  Cylinder body;
  Dipole dipole;
  double frequency;
  std::vector<Point3> points;

  [[nodiscard]] std::vector<DipoleField> solve(double tolerance,
                                               Method method = Method::automatic) const;
  /// A command for the shell that evaluates all the points in one call.
  [[nodiscard]] std::string describe() const;
};

/// Mostly a few points; sometimes a grid of some dozens, or a cut through a hundred radii or more.
/// No point is on the source.
DipoleScenario dipole_scenario(Random& random, DipoleRegime regime);

/// Of either kind, along an axis or in any direction, which has length 1.
Dipole any_dipole(Random& random, Point3 position);

/// As the program takes them: "electric:0,0,1" and "0.1m,2rad,0m".
std::string describe_kind(const Dipole& dipole);
std::string describe_place(Point3 point);

double straight_distance(Point3 a, Point3 b);
double norm_of(const std::array<Complex, 3>& vector);

/// The difference as the accuracy promise measures it: relative to `exact`, or to `floor` in V/m.
double error_of(const DipoleField& value, const DipoleField& exact, double floor);

}  // namespace creepwave::testing
