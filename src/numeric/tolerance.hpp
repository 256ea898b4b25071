#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

#include "creepwave/field.hpp"

namespace creepwave {

/// The floor of the accuracy promise: 300 dB.
inline constexpr double floor_share = 1e-15;
/// Symmetry gives E or H exact nulls. 60 dB.
inline constexpr double lesser_field_share = 1e-3;
/// It gives a crossed receiver exact nulls too, which have no relative error. 120 dB.
inline constexpr double null_share = 1e-6;

/// Some antennas allow more.
inline constexpr double usual_loosest_tolerance = 1e-2;

void check_options(const Options& options, double loosest = usual_loosest_tolerance);

inline Options within_usual(Options options) {
  options.tolerance = std::min(options.tolerance, usual_loosest_tolerance);
  return options;
}

/// For work that has no choice of method.
inline Options without_method(const Options& options) {
  return {.tolerance = options.tolerance, .threads = options.threads};
}

/// NaN, as from infinite errors, means that nothing is known.
inline double or_unknown(double error) { return error >= 0 ? error : HUGE_VAL; }

/// Of a power, from a change of its currents: the `bound` of Cauchy's inequality, and the `shift`
/// that the change itself makes. One that ripples shifts it far less, though maybe by chance.
inline double error_from_change(double bound, double shift) {
  return std::min(bound, 1.5 * std::abs(shift) + 0.03 * bound);
}

/// How far the parts of a result may be tightened.
struct Retries {
  double tightest;
  int most_attempts = 3;
};

/// A result may magnify the errors of its parts, as beside a null. `solve(pending, own)` gives the
/// results of the `pending` items from parts that are good to `own`. Those that miss `tolerance`
/// are found again with tighter parts, while that helps. Returns the best of each.
/// `error_of` gives 0 for a result that nothing can improve.
template <class Solve, class ErrorOf>
auto meet_tolerance(std::size_t count, double tolerance, Retries retries, const Solve& solve,
                    const ErrorOf& error_of) {
  std::vector<std::size_t> pending(count);
  std::iota(pending.begin(), pending.end(), 0);
  double own = tolerance;
  auto best = solve(std::span<const std::size_t>(pending), own);
  // A mesh refines in steps, so one tighter attempt may change nothing.
  for (int attempt = 1, in_vain = 0;
       in_vain < 2 && attempt < retries.most_attempts && own > retries.tightest; ++attempt) {
    std::erase_if(pending, [&](std::size_t i) { return error_of(best[i]) <= tolerance; });
    if (pending.empty()) {
      break;
    }
    double worst = 0;
    for (const std::size_t i : pending) {
      worst = std::max(worst, error_of(best[i]));
    }
    own = std::max(retries.tightest, own * std::max(0.01, 0.3 * tolerance / worst));
    auto found = solve(std::span<const std::size_t>(pending), own);
    bool gains = false;
    for (std::size_t k = 0; k < pending.size(); ++k) {
      auto& kept = best[pending[k]];
      gains = gains || !(error_of(kept) < 1) || error_of(found[k]) < 0.8 * error_of(kept);
      if (error_of(found[k]) < error_of(kept)) {
        kept = std::move(found[k]);
      }
    }
    in_vain = gains ? 0 : in_vain + 1;
  }
  return best;
}

/// The same for one result that has a `rel_err`, from `solve(own)`.
template <class Solve>
auto meet_tolerance(double tolerance, Retries retries, const Solve& solve) {
  return meet_tolerance(
             1, tolerance, retries,
             [&](std::span<const std::size_t> /*pending*/, double own) {
               return std::vector{solve(own)};
             },
             [](const auto& result) { return result.rel_err; })
      .front();
}

/// The `items` at `indices`.
template <class Item>
std::vector<Item> picked(std::span<const Item> items, std::span<const std::size_t> indices) {
  std::vector<Item> result;
  result.reserve(indices.size());
  for (const std::size_t index : indices) {
    result.push_back(items[index]);
  }
  return result;
}

}  // namespace creepwave
