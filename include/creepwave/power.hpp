#pragma once

#include <span>
#include <vector>

#include "creepwave/field.hpp"

namespace creepwave {

/// Time-averaged power for each metre of the cylinder's length, in W/m.
struct PowerBudget {
  /// In each layer from the outside in, then in the core. Infinite in a region whose loss is
  /// unbounded at the source: an Hz source in, or on the surface of, a conducting medium.
  std::vector<double> absorbed;
  /// What reaches infinity; for a plane wave, what is scattered.
  double radiated = 0;
  /// At or above the error of each finite figure, relative to the larger of the figure and a floor
  /// 300 dB below what the source radiates in free space.
  double rel_err = 0;
};

PowerBudget power(const Cylinder& body, const Source& source, double frequency,
                  const Options& options = {});

/// The power that flows into the body through its outer surface, in W/m^2.
struct SurfacePower {
  double local = 0;
  /// The mean over 2 cm of arc centred on the point, or over the whole of a shorter circle.
  /// NaN, with an infinite `rel_err`, if the source lies on that arc; so is `local`, if it
  /// then misses the tolerance.
  double averaged = 0;
  /// At or above the error of each, relative to the larger of |E| |H| / 2 there, which no flow
  /// exceeds, and a floor 300 dB below the source's in free space. So a flow near its zero has
  /// fewer right digits.
  double rel_err = 0;
};

std::vector<SurfacePower> absorbed_power_density(const Cylinder& body, const Source& source,
                                                 double frequency, std::span<const double> phi,
                                                 const Options& options = {});

/// Local SAR in W/kg at radius `rho`, from the field there. Zero in a lossless region; a lossy
/// material needs a density. Hz, or Ez where there is magnetic loss, needs `Options::components`:
/// a field whose transverse components are both left at 0 is refused. To say that they do vanish,
/// give `azimuthal` as -0.0, as the library does.
double specific_absorption_rate(const Cylinder& body, Polarisation polarisation, double frequency,
                                double rho, const FieldValue& field);

/// The same for many points at one frequency, which is much faster.
void specific_absorption_rates(const Cylinder& body, Polarisation polarisation, double frequency,
                               std::span<const Point> points, std::span<const FieldValue> fields,
                               std::span<double> rates);

}  // namespace creepwave
