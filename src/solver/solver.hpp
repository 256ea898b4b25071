#pragma once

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

  /// The unit of work for a thread. It is fixed, so that results do not depend on their number.
  static constexpr std::size_t chunk_points = 4096;

  /// What the chunks of one call share.
  struct Strategy {
    std::size_t points;
    bool interpolates;
  };

  /// For a caller with a layout of its own, which takes chunks through while they are in the cache.
  /// `sample` shows the range of the points; it counts only if they fill more than two chunks.
  [[nodiscard]] Strategy strategy(std::size_t points, std::span<const Point> sample) const;
  /// The values last until this thread's next call.
  [[nodiscard]] std::span<const FieldValue> evaluate_chunk(Strategy strategy,
                                                           std::span<const Point> points) const;

 private:
  class Chunk;

  void run(Strategy strategy, std::span<const Point> points, std::span<FieldValue> values) const;
  void evaluate_automatically(Chunk& chunk, std::vector<Index> pending, double setup_share) const;
  [[nodiscard]] std::shared_ptr<const PatchRoute> patches() const;
  void evaluate_by_watson(Chunk& chunk, std::vector<Index> pending) const;
  /// These return the points that still miss the tolerance.
  std::vector<Index> interpolate(Chunk& chunk, std::span<const Index> pending) const;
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
};

}  // namespace creepwave
