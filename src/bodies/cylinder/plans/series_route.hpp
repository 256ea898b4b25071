#pragma once

#include <atomic>
#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

#include "bodies/cylinder/methods/series/modal_series.hpp"
#include "bodies/cylinder/plans/frame.hpp"
#include "numeric/memo.hpp"

namespace creepwave {

/// How far a modal series is taken.
enum class Effort {
  /// Far enough for the tolerance at a field of the expected size.
  usual,
  /// To the rounding of doubles.
  full,
  /// In double-double, far enough for the tolerance at the floor.
  extended,
};

/// The fall of the terms, in nepers, for an observer at up to `angle` from the source.
double series_log_accuracy(const Problem& problem, double tolerance, Effort effort, double angle);

/// Runs the modal series: sorts points by the orders that they need, and keeps the tables.
class SeriesRoute {
 public:
  SeriesRoute(const Problem& problem, double tolerance, Effort effort);

  /// Enough for the plain sum, at any point near this one.
  [[nodiscard]] std::size_t orders(const Observer& observer, std::size_t region) const;

  void evaluate(const Batch& batch, std::span<const Placement> placements) const;

 private:
  [[nodiscard]] std::size_t orders_by_way_of(std::size_t interface, std::size_t region,
                                             double rho) const;
  [[nodiscard]] std::size_t find_orders(std::size_t interface, std::size_t region,
                                        std::size_t gap_class) const;
  [[nodiscard]] std::uint64_t group_key(const Observer& observer, std::size_t region) const;
  [[nodiscard]] Truncation truncation_of(std::uint64_t key) const;
  [[nodiscard]] std::shared_ptr<const ModeTable> table(std::size_t orders, std::size_t first,
                                                       std::size_t last) const;

  const Problem& problem_;
  Precision precision_;
  double log_accuracy_;
  std::size_t most_orders_;
  /// No taper is shorter than a plain sum of this length.
  std::size_t least_tapered_;
  /// For each side of each interface and each class of distance from it; 0 until it is needed.
  mutable std::vector<std::atomic<std::uint32_t>> known_orders_;
  Memo<std::tuple<std::size_t, std::size_t, std::size_t>, ModeTable> tables_;
};

}  // namespace creepwave
