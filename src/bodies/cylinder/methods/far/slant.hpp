// What far fields and oblique waves share: the body's modes at one real angle theta from the axis.
// See docs/off-body.md, "Method".

#pragma once

#include <cstddef>
#include <string_view>

#include "bodies/cylinder/layers/tuned_cylinder.hpp"
#include "numeric/split_constant.hpp"

namespace creepwave {

struct SplitComplex {
  SplitConstant re;
  SplitConstant im;
};

/// Within this many radians of the axis a direction counts as along it.
inline constexpr double least_theta = 1e-6;

/// The orders that leave nothing to see in doubles, and in double-double.
inline constexpr double standard_log_accuracy = 40;
inline constexpr double extended_log_accuracy = 80;

/// The last orders measure the remainder. One alone could be small by chance.
inline constexpr std::size_t measuring_orders = 3;

/// The error of a solve in double-double, over its difference from the same solve in doubles: the
/// ratio of the roundoffs, with a margin of 64.
inline constexpr double extended_gain = 0x1p-46;

/// Throws InputError unless theta is off the axis. `why` says what would happen along it.
void check_theta(double theta, std::string_view why);

/// Throws InputError unless `z` is within the limit that holds for radii; `what` names its owner.
void check_height(const TunedCylinder& body, double z, std::string_view what);

/// How many orders bring a plane wave's modes down by `log_accuracy`, in the body and outside it. A
/// multiple of longest_block. Throws InputError if they would not fit in memory.
std::size_t orders_at_angle(const TunedCylinder& body, double theta, double log_accuracy);

/// The remainder over the sum of the measuring orders. The terms after them fall by a neper in
/// orders / log_accuracy orders, and 2 is a margin.
inline double remainder_share(std::size_t orders, double log_accuracy) {
  return 2 * (1 + static_cast<double>(orders) / log_accuracy);
}

/// The largest n^2 / kappa^2. Ez and Hz fix the transverse field ever worse as kappa goes to 0, so
/// rounding is magnified by this, and by no more than its square.
double conditioning(const TunedCylinder& body, double theta);

/// The most that a resonance can magnify rounding. Infinite if a region has no loss.
double most_resonant_gain(const TunedCylinder& body);

/// How many roundings a mode's amplitude holds: the matching's, the recurrences', and those of the
/// arguments, which turn the phase.
double solve_roundings(const TunedCylinder& body, std::size_t orders);

}  // namespace creepwave
