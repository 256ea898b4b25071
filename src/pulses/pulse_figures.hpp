#pragma once

#include <vector>

#include "pulses/pulse_spectrum.hpp"

namespace creepwave {

/// What the samples of a panel cannot show. Times are multiplied by the bandwidth.
struct Unseen {
  /// How late a path, or the ringing of a resonance, may be that is too faint for the series.
  double lateness = 0;
  /// Whether a material has a feature between the nodes.
  bool rough = false;
};

/// Times are multiplied by the bandwidth.
struct PulseFigures {
  double delay = NAN;
  double energy = NAN;
  double spread = NAN;
  double rel_err = HUGE_VAL;
  /// The squares of what each panel's truncation, and all the samples' errors, add to the spectrum.
  std::vector<double> truncations;
  double noise = 0;
};

/// `unseen` is for each panel.
PulseFigures measure_pulse(const PulseSpectrum& spectrum, std::span<const Unseen> unseen);

}  // namespace creepwave
