#include "bodies/cylinder/plans/solver.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bodies/cylinder/plans/atlas_maker.hpp"
#include "numeric/parallel.hpp"
#include "numeric/scratch.hpp"

namespace creepwave {
namespace {

/// Calls `work(first, count)` for each chunk, the unit of work for a thread. Its size does not
/// depend on their number, so nor do the results.
template <class Work>
void for_each_chunk(std::size_t points, const std::optional<Atlas>& atlas, int threads,
                    const Work& work) {
  // Scattered points must fill a few vectors in each patch.
  const std::size_t chunk_points = atlas && atlas->size() > 256 && points > 1 << 19 ? 16384 : 8192;
  for_each_job((points + chunk_points - 1) / chunk_points, threads, [&](std::size_t index) {
    const std::size_t first = index * chunk_points;
    work(first, std::min(chunk_points, points - first));
  });
}

const Options& checked(const Options& options) {
  check_options(options);
  return options;
}

}  // namespace

Solver::Solver(const Cylinder& cylinder, const Source& source, double frequency,
               const Options& options)
    : cylinder_(cylinder),
      problem_(cylinder, source, frequency),
      options_(checked(options)),
      frame_(cylinder_, problem_, source, options.components),
      direct_(problem_, frame_, options_) {}

void Solver::evaluate(std::span<const Point> points, std::span<FieldValue> values) const {
  if (points.size() != values.size()) {
    throw InputError(
        fmt::format("{} points, but room for {} values", points.size(), values.size()));
  }
  frame_.check(points);
  const auto atlas = atlas_for(points.size(), [&](std::size_t i) { return points[i]; });
  for_each_chunk(points.size(), atlas, options_.threads, [&](std::size_t first, std::size_t count) {
    run(atlas, points.size(), points.subspan(first, count), values.subspan(first, count));
  });
}

void Solver::evaluate(const PointStream& stream, std::size_t frequency) const {
  const auto atlas = atlas_for(stream.size, [&](std::size_t i) {
    Point point;
    stream.load(i, {&point, 1});
    return point;
  });
  for_each_chunk(stream.size, atlas, options_.threads, [&](std::size_t first, std::size_t count) {
    Scratch<Point> points(count);
    Scratch<FieldValue> values(count);
    stream.load(first, points.span());
    if (!atlas) {
      frame_.check(points.span());
    }
    run(atlas, stream.size, points.span(), values.span());
    stream.store(frequency, first, points.span(), values.span());
  });
}

std::optional<Atlas> Solver::atlas_for(std::size_t points,
                                       const std::function<Point(std::size_t)>& point_at) const {
  if (!may_repay_atlas(options_, points)) {
    return std::nullopt;
  }
  const auto sampler =
      sampler_.get(0, 0, [&] { return PointSolver(problem_, frame_, sampling_options(options_)); });
  return make_atlas(*sampler, options_, points, point_at);
}

void Solver::run(const std::optional<Atlas>& atlas, std::size_t batch_size,
                 std::span<const Point> points, std::span<FieldValue> values) const {
  const double share = static_cast<double>(points.size()) / static_cast<double>(batch_size);
  if (!atlas) {
    direct_.evaluate(points, values, share);
    return;
  }
  // A bad point lies in no patch.
  const std::vector<Index> missed = atlas->evaluate(options_, points, values);
  interpolated_ += points.size() - missed.size();
  if (missed.empty()) {
    return;
  }
  std::vector<Point> left(missed.size());
  std::vector<FieldValue> found(missed.size());
  std::ranges::transform(missed, left.begin(), [&](Index i) { return points[i]; });
  frame_.check(left);
  direct_.evaluate(left, found, share);
  for (std::size_t k = 0; k < missed.size(); ++k) {
    values[missed[k]] = found[k];
  }
}

}  // namespace creepwave
