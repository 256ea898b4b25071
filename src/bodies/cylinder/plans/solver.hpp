#pragma once

#include <atomic>
#include <functional>
#include <optional>
#include <span>

#include "bodies/cylinder/plans/atlas.hpp"
#include "bodies/cylinder/plans/frame.hpp"
#include "bodies/cylinder/plans/point_solver.hpp"

namespace creepwave {

/// One problem's batches, in chunks and on threads. Its parts refer to one another, so it stays
/// put.
class Solver {
 public:
  Solver(const Cylinder& cylinder, const Source& source, double frequency, const Options& options);
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  void evaluate(std::span<const Point> points, std::span<FieldValue> values) const;
  /// `frequency` is the index to store the values under.
  void evaluate(const PointStream& stream, std::size_t frequency) const;

  /// How many values patches have given so far. They bear their samples' method, so only this shows
  /// it.
  [[nodiscard]] std::size_t interpolated() const { return interpolated_; }

 private:
  [[nodiscard]] std::optional<Atlas> atlas_for(
      std::size_t points, const std::function<Point(std::size_t)>& point_at) const;
  /// A chunk of a batch of `batch_size` points.
  void run(const std::optional<Atlas>& atlas, std::size_t batch_size, std::span<const Point> points,
           std::span<FieldValue> values) const;

  Cylinder cylinder_;
  Problem problem_;
  Options options_;
  Frame frame_;
  PointSolver direct_;
  /// For the samples of an atlas. It is made for the first large batch.
  Memo<int, PointSolver> sampler_{1};
  mutable std::atomic<std::size_t> interpolated_ = 0;
};

}  // namespace creepwave
