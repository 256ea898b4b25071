#pragma once

#include <atomic>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "solver/frame.hpp"
#include "solver/patch_route.hpp"
#include "solver/series_route.hpp"
#include "solver/watson_route.hpp"

namespace creepwave {

/// Chooses and runs the methods for one problem. Its parts refer to one another, so it stays put.
class Solver {
 public:
  Solver(const Cylinder& cylinder, const Source& source, double frequency, const Options& options);
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  void evaluate(std::span<const Point> points, std::span<FieldValue> values) const;
  /// `frequency` is the index to store the values under.
  void evaluate(const PointStream& stream, std::size_t frequency) const;

  /// How many values the patches have given so far. They pass for the series', so only this shows
  /// it.
  [[nodiscard]] std::size_t interpolated() const { return interpolated_; }

 private:
  class Chunk;

  /// What the chunks of one call share. It decides only what is tried first: each method bounds
  /// its own error at each point.
  struct Strategy {
    std::size_t points;
    /// The radii at which to try patches.
    std::optional<RadialRange> patched;
  };

  [[nodiscard]] Strategy strategy(std::size_t points,
                                  const std::function<Point(std::size_t)>& point_at) const;
  void run(const Strategy& strategy, std::span<const Point> points,
           std::span<FieldValue> values) const;
  void evaluate_automatically(Chunk& chunk, std::vector<Index> pending, double setup_share) const;
  [[nodiscard]] std::shared_ptr<const PatchRoute> patches() const;
  void evaluate_by_watson(Chunk& chunk, std::vector<Index> pending) const;
  /// These return the points that still miss the tolerance.
  std::vector<Index> interpolate(Chunk& chunk, std::span<const Index> pending,
                                 RadialRange covered) const;
  std::vector<Index> evaluate_by_series(Chunk& chunk, std::span<const Index> pending) const;
  std::vector<Index> evaluate_extended(Chunk& chunk, std::span<const Index> pending) const;

  Cylinder cylinder_;
  Problem problem_;
  Options options_;
  Frame frame_;
  SeriesRoute usual_;
  SeriesRoute full_;
  SeriesRoute extended_;
  std::optional<WatsonRoute> watson_;
  /// Made for the first large batch.
  Memo<int, PatchRoute> patches_{1};
  mutable std::atomic<std::size_t> interpolated_ = 0;
};

}  // namespace creepwave
