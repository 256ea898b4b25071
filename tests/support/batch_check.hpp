#pragma once

#include <span>

#include "support/scenario.hpp"

namespace creepwave::testing {

/// How some values of a large batch compare with the same points solved one by one.
struct BatchCheck {
  std::size_t checked = 0;
  /// Above the tolerance, though the point meets it alone.
  std::size_t missed = 0;
  /// The worst error over `rel_err`, and where.
  double worst_ratio = 0;
  Point worst_point;
  double worst_frequency = 0;

  /// Checks every `stride`th of the scenario's points.
  void add(const Scenario& scenario, std::span<const FieldValue> values, const Options& options,
           std::size_t stride);
};

}  // namespace creepwave::testing
