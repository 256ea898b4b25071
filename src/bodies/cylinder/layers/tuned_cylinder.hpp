#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "bodies/layering.hpp"
#include "bodies/medium.hpp"
#include "creepwave/body.hpp"
#include "creepwave/source.hpp"

namespace creepwave {

/// What lies within the innermost interface.
enum class Core { penetrable, conductor, impedance };

/// A circle about the axis, and the region that holds it.
struct Site {
  std::size_t region = 0;
  double rho = 0;

  bool operator==(const Site&) const = default;
};

/// The regions from `first` to `last`.
struct RegionRange {
  std::size_t first;
  std::size_t last;

  [[nodiscard]] RegionRange with(std::size_t region) const {
    return {std::min(first, region), std::max(last, region)};
  }
};

/// A body at one frequency, as numbers. Regions are counted as by Cylinder::region_at.
struct TunedCylinder {
  /// Interface i parts region i from region i + 1.
  std::vector<double> radii;
  std::vector<Medium> media;
  Core core = Core::penetrable;
  double frequency = 0;
  /// In free space.
  double wavenumber = 0;

  TunedCylinder(const Cylinder& cylinder, double frequency_hz);
  /// Moves to another frequency without allocating. Throws InputError past the limits of size.
  void tune(const Cylinder& cylinder, double frequency_hz);

  [[nodiscard]] std::size_t core_region() const { return radii.size(); }
  /// The regions that hold a field are those below this number.
  [[nodiscard]] std::size_t field_regions() const {
    return radii.size() + (core == Core::penetrable ? 1 : 0);
  }
  /// k0 a
  [[nodiscard]] double size() const { return wavenumber * radii.front(); }
  /// k rho, in the region's medium.
  [[nodiscard]] Complex argument(std::size_t region, double rho) const {
    return media[region].index * (wavenumber * rho);
  }
  /// `rho`, moved onto an interface that it misses only by rounding.
  [[nodiscard]] double snapped(std::size_t region, double rho) const {
    const bool on_interface =
        region < radii.size() && rho <= radii[region] + interface_rounding * radii.front();
    return on_interface ? radii[region] : rho;
  }
};

/// The axial field u and (1 / p) du/drho are continuous, where p is this.
inline Complex flux_divisor(const Medium& medium, Polarisation polarisation) {
  return polarisation == Polarisation::ez ? medium.permeability : medium.permittivity;
}

/// Throws InputError unless `rho` is a radius within the limits; `what` names its owner.
void check_radius(const TunedCylinder& body, double rho, const char* what);

/// Where a source at `rho` is. Throws InputError past the limits, or if no field exists there.
Site source_site(const Cylinder& cylinder, const TunedCylinder& body, double rho);

/// Nearer the axis than this share of the radius, J is taken at that distance, which changes no
/// digit and keeps the recurrences finite.
inline constexpr double axis_clearance = 1e-34;

inline double off_axis(const TunedCylinder& body, double rho) {
  return std::max(rho, axis_clearance * body.radii.front());
}

}  // namespace creepwave
