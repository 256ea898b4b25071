#pragma once

#include <optional>
#include <span>
#include <vector>

#include "bodies/cylinder/plans/frame.hpp"
#include "bodies/cylinder/plans/series_route.hpp"
#include "bodies/cylinder/plans/watson_route.hpp"

namespace creepwave {

/// A place in a given region, seen from the source.
struct Location {
  std::size_t region;
  double rho;
  double angle;
  bool may_be_extended;
};

/// Chooses and runs the methods, point by point, at one tolerance. Each method bounds its own
/// error, so the choice decides only what is tried first.
class PointSolver {
 public:
  PointSolver(const Problem& problem, const Frame& frame, const Options& options);
  PointSolver(const PointSolver&) = delete;
  PointSolver& operator=(const PointSolver&) = delete;

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const Frame& frame() const { return frame_; }

  /// These points bear `setup_share` of the time to find tables and poles.
  void evaluate(std::span<const Point> points, std::span<FieldValue> values,
                double setup_share) const;

  /// Unit fields, which are continued to a region's edges. `order` lists every place. One that
  /// needs double-double, and may not have it, gets its rough value and no method.
  void sample(std::span<const Location> places, std::vector<Index> order, double setup_share,
              std::span<UnitField> fields, std::span<std::optional<Method>> methods) const;

 private:
  class Chunk;

  void evaluate_by_watson(Chunk& chunk, std::vector<Index> pending) const;
  /// These return the points that still miss the tolerance.
  std::vector<Index> evaluate_in_doubles(Chunk& chunk, std::vector<Index> pending,
                                         double setup_share) const;
  std::vector<Index> offer_to_watson(Chunk& chunk, std::vector<Index> pending, double setup_share,
                                     bool series_failed) const;
  std::vector<Index> evaluate_by_series(Chunk& chunk, std::span<const Index> pending) const;
  std::vector<Index> evaluate_extended(Chunk& chunk, std::span<const Index> pending) const;

  const Problem& problem_;
  const Frame& frame_;
  Options options_;
  SeriesRoute usual_;
  SeriesRoute full_;
  SeriesRoute extended_;
  std::optional<WatsonRoute> watson_;
};

}  // namespace creepwave
