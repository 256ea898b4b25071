#pragma once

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

  /// Takes the values of the points from `first` on. It is called on several threads at once.
  using Sink = std::function<void(std::size_t first, std::span<const FieldValue> values)>;
  /// The same values, handed over while they are in the cache, for a caller with its own layout.
  void stream(std::span<const Point> points, const Sink& sink) const;

 private:
  class Chunk;

  /// Into `values`, or if that is empty to `sink`.
  void run(std::span<const Point> points, std::span<FieldValue> values, const Sink& sink) const;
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
