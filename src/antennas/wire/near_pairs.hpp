#pragma once

#include <memory>
#include <span>
#include <vector>

#include "antennas/wire/element.hpp"

namespace creepwave {

/// What Gauss's rule misses of the reactance between two elements, which does not depend on the
/// frequency. Over 377 ohm / 4 pi, it is terms[0] / k + terms[1] k + terms[2] k^3.
struct NearCorrection {
  std::array<ShapeBlock, 3> terms{};
  /// If both have a sleeve: the static potential between their charges, were its outer surface a
  /// conductor.
  ShapeBlock sleeves{};
};

bool needs_correction(const WireElement& a, const WireElement& b);

NearCorrection near_correction(const WireElement& a, const WireElement& b);

/// For each pair. Those of one shape, as at each corner of a meander, share theirs.
std::vector<std::shared_ptr<const NearCorrection>> near_corrections(
    std::span<const std::array<const WireElement*, 2>> pairs, int threads);

/// With the corrections, each integral is good to this share of its size.
inline constexpr double kernel_rule_error = 1e-7;

}  // namespace creepwave
