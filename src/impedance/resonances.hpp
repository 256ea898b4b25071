#pragma once

#include <functional>
#include <span>
#include <vector>

#include "creepwave/board.hpp"

namespace creepwave {

struct FeedSample {
  double frequency;
  Feedpoint feed;
  /// Only at a row. Without its part in the body, or the error of that.
  LostPower lost = {};
};

/// Frequencies to add to some, so that no resonance of a current of this `length` in m can lie far
/// from them all.
std::vector<double> scanning_frequencies(std::span<const double> frequencies, double length);

struct FoundResonances {
  std::vector<Resonance> resonances;
  /// False if the impedance has more detail than could be followed.
  bool are_all = true;
};

/// All from the lowest of the samples to the highest. `solve(frequency, tolerance)` gives more.
FoundResonances find_resonances(std::vector<FeedSample> samples, const Options& options,
                                const std::function<Feedpoint(double, double)>& solve);

}  // namespace creepwave
