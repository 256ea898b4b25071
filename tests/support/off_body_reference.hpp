// Far fields, oblique waves and pulses, found in ways that share nothing with the library's.

#pragma once

#include <vector>

#include "creepwave/oblique.hpp"
#include "creepwave/pattern.hpp"
#include "creepwave/pulse.hpp"

namespace creepwave::testing {

/// Nearer the axis than this sine, the matching in Arb runs short of its 128 bits.
inline constexpr double least_arb_sine = 1e-3;

/// By matching in Arb, for a dipole of moment 1 in the units of Feed.
FarField arb_far_field(const Cylinder& body, const Dipole& dipole, double frequency, double theta,
                       double phi);

/// By reciprocity, from the far fields in Arb of six dipoles at the point.
DipoleField arb_oblique(const Cylinder& body, const ObliqueWave& wave, double frequency,
                        Point3 point);

/// By their norm, relative to `exact` or to `floor`.
double error_of(const FarField& value, const FarField& exact, double floor);

/// A pulse from S21 at evenly spaced frequencies, which repeats it in time.
class SampledPulse {
 public:
  /// The period is 2/3 of `count` over the bandwidth. The tails fall as the cube of the time, so
  /// the figures are good to about 2 / count^3 if no echo is late.
  static std::vector<double> frequencies(const PulseBand& band, std::size_t count);

  /// The peak is sought within half a period of `near`.
  SampledPulse(const PulseBand& band, std::vector<Complex> s21, double near);

  [[nodiscard]] Complex envelope(double time) const;
  /// What Pulse::rel_err covers.
  [[nodiscard]] double error_of(const Pulse& pulse) const;

  double peak_delay = 0;
  double energy_gain = 0;
  double rms_delay_spread = 0;

 private:
  double bandwidth_;
  /// With the raised cosine and the weights.
  std::vector<Complex> spectrum_;
};

}  // namespace creepwave::testing
