#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "bodies/cylinder/methods/creeping/residue_series.hpp"
#include "bodies/cylinder/methods/creeping/shadow.hpp"
#include "bodies/cylinder/plans/frame.hpp"
#include "numeric/memo.hpp"

namespace creepwave {

/// Poles are found in sets of about these sizes; a set's place here is its level.
inline constexpr std::array<std::size_t, 8> pole_counts{3, 5, 8, 12, 18, 27, 40, 64};

/// Runs the Watson series: keeps the pole sets and their radial cells, and sorts points by cell.
class WatsonRoute {
 public:
  /// `pole_budget` bounds the evaluations that a search for poles may take.
  WatsonRoute(const Problem& problem, double tolerance, std::size_t pole_budget);

  [[nodiscard]] const Shadow& shadow() const { return shadow_; }

  [[nodiscard]] double least_depth(std::size_t level) const { return least_depths_[level]; }

  /// The depth that would need as many poles, where the error must be below `goal`. A layer can
  /// leave the field far weaker than the depth suggests, but not the bound on what is omitted.
  [[nodiscard]] double depth_for_goal(double depth, double goal) const;

  /// The lowest level likely to meet the tolerance at a depth of shadow, or the number of levels.
  [[nodiscard]] std::size_t level_for(double depth) const {
    std::size_t level = 0;
    for (const double least : least_depths_) {
      level += depth < least ? 1 : 0;
    }
    return level;
  }

  /// The errors cover the poles; add_omitted adds what is in none of them.
  void evaluate(std::size_t level, const Batch& batch, std::span<const Placement> placements) const;
  void add_omitted(std::size_t level, const Batch& batch,
                   std::span<const Placement> placements) const;

 private:
  [[nodiscard]] std::shared_ptr<const ResidueSeries> series(std::size_t level) const;
  /// Where the remainder of a layered body's series is bounded.
  [[nodiscard]] double height(std::size_t level) const;

  const Problem& problem_;
  double tolerance_;
  std::size_t pole_budget_;
  Shadow shadow_;
  double log_accuracy_;
  double first_height_;
  std::array<double, pole_counts.size()> least_depths_{};
  Memo<std::size_t, ResidueSeries> series_;
  Memo<std::pair<std::size_t, std::uint64_t>, RadialCell> cells_;
};

}  // namespace creepwave
