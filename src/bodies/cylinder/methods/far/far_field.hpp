#pragma once

#include <span>
#include <vector>

#include "bodies/cylinder/sources/currents.hpp"
#include "creepwave/pattern.hpp"
#include "numeric/split_constant.hpp"

namespace creepwave {

struct FarJob {
  const TunedCylinder& body;
  /// Their moments give an input resistance of 1.
  const Currents& currents;
  /// The elements' heights are from here.
  double z;
  std::span<const double> thetas;
  /// From the same origin as the elements' angles.
  std::span<const SplitConstant> phis;
  /// A direction that misses it is found again with more digits.
  double tolerance;
  /// Of `rel_err`.
  double floor;
  int threads;
};

/// With theta varying slowest. The errors take the moments as exact.
std::vector<FarField> far_fields(const FarJob& job);

}  // namespace creepwave
