#include "solver/solver.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "numeric/parallel.hpp"
#include "numeric/scratch.hpp"
#include "solver/cost_model.hpp"

namespace creepwave {
namespace {

/// Below this most patches would miss the tolerance.
constexpr double least_patch_tolerance = 1e-7;

/// Evaluations for a pole search: `auto` has other methods to turn to.
constexpr std::size_t automatic_pole_budget = 12000;
constexpr std::size_t forced_pole_budget = 24000;

/// The unit of work for a thread. It is fixed, so that results do not depend on their number.
constexpr std::size_t chunk_points = 4096;
/// The points that show where patches would pay. An odd count does not fall in step with the rows
/// of a grid.
constexpr std::size_t surveyed_points = 257;

/// Calls `work(first, count)` for each chunk.
template <class Work>
void for_each_chunk(std::size_t points, int threads, const Work& work) {
  for_each_job((points + chunk_points - 1) / chunk_points, threads, [&](std::size_t index) {
    const std::size_t first = index * chunk_points;
    work(first, std::min(chunk_points, points - first));
  });
}

}  // namespace

/// Some points on their way through the methods. Each keeps the best value that it has had.
class Solver::Chunk {
 public:
  Chunk(const Frame& frame, const Options& options, std::span<FieldValue> values)
      : frame_(frame),
        options_(options),
        values_(values),
        observer_memory_(values.size()),
        field_memory_(values.size()),
        placement_memory_(values.size()) {}

  /// Returns the points that need a method.
  std::vector<Index> place(std::span<const Point> points) {
    std::vector<Index> pending(points.size());
    std::size_t count = 0;
    for (Index i = 0; i < points.size(); ++i) {
      placements_[i] = frame_.place(points[i], observers_[i]);
      if (placements_[i].needs_method()) {
        values_[i].rel_err = HUGE_VAL;
        pending[count++] = i;
      } else {
        values_[i] = frame_.known_value(placements_[i]);
        values_[i].method = options_.method == Method::automatic ? Method::series : options_.method;
      }
    }
    pending.resize(count);
    return pending;
  }

  [[nodiscard]] Batch batch(std::span<const Index> chosen) {
    return {observers_, chosen, fields_, options_.components};
  }
  [[nodiscard]] std::span<const Placement> placements() const { return placements_; }
  [[nodiscard]] UnitField& field(Index i) { return fields_[i]; }
  void forget_value(Index i) { values_[i].rel_err = HUGE_VAL; }

  /// Takes the fields just computed, and returns the points that still miss the tolerance.
  std::vector<Index> accept(std::span<const Index> chosen, Method method) {
    std::vector<Index> missed;
    for (const Index i : chosen) {
      frame_.improve(values_[i], fields_[i], observers_[i], placements_[i], method);
      if (values_[i].rel_err > options_.tolerance) {
        missed.push_back(i);
      }
    }
    return missed;
  }

  /// Moves the points that more terms would help out of `points`.
  std::vector<Index> take_truncated(std::vector<Index>& points) const {
    const auto truncated = std::stable_partition(points.begin(), points.end(),
                                                 [&](Index i) { return !fields_[i].truncated; });
    std::vector<Index> taken(truncated, points.end());
    points.resize(points.size() - taken.size());
    return taken;
  }

 private:
  const Frame& frame_;
  const Options& options_;
  std::span<FieldValue> values_;
  Scratch<Observer> observer_memory_;
  Scratch<UnitField> field_memory_;
  Scratch<Placement> placement_memory_;
  std::span<Observer> observers_ = observer_memory_.span();
  std::span<UnitField> fields_ = field_memory_.span();
  std::span<Placement> placements_ = placement_memory_.span();
};

namespace {

void append(std::vector<Index>& to, const std::vector<Index>& more) {
  to.insert(to.end(), more.begin(), more.end());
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
      usual_(problem_, options.tolerance, Effort::usual),
      full_(problem_, options.tolerance, Effort::full),
      extended_(problem_, options.tolerance, Effort::extended) {
  if (options.method == Method::watson) {
    watson_.emplace(problem_, options.tolerance, forced_pole_budget);
  } else if (options.method == Method::automatic && watson_can_serve(problem_, options.tolerance)) {
    watson_.emplace(problem_, options.tolerance, automatic_pole_budget);
  }
}

void Solver::evaluate(std::span<const Point> points, std::span<FieldValue> values) const {
  if (points.size() != values.size()) {
    throw InputError(
        fmt::format("{} points, but room for {} values", points.size(), values.size()));
  }
  check_points(cylinder_, problem_.body, points);
  const Strategy whole = strategy(points.size(), [&](std::size_t i) { return points[i]; });
  for_each_chunk(points.size(), options_.threads, [&](std::size_t first, std::size_t count) {
    run(whole, points.subspan(first, count), values.subspan(first, count));
  });
}

void Solver::evaluate(const PointStream& stream, std::size_t frequency) const {
  const Strategy whole = strategy(stream.size, [&](std::size_t i) {
    Point point;
    stream.load(i, {&point, 1});
    return point;
  });
  for_each_chunk(stream.size, options_.threads, [&](std::size_t first, std::size_t count) {
    Scratch<Point> points(count);
    Scratch<FieldValue> values(count);
    stream.load(first, points.span());
    check_points(cylinder_, problem_.body, points.span());
    run(whole, points.span(), values.span());
    stream.store(frequency, first, points.span(), values.span());
  });
}

Solver::Strategy Solver::strategy(std::size_t points,
                                  const std::function<Point(std::size_t)>& point_at) const {
  if (options_.method != Method::automatic || options_.components ||
      options_.tolerance < least_patch_tolerance || points <= 2 * chunk_points) {
    return {points, std::nullopt};
  }
  std::vector<Point> surveyed(surveyed_points);
  for (std::uint64_t k = 0; k < surveyed_points; ++k) {
    surveyed[k] = point_at(k * points / surveyed_points);
  }
  return {points, patches()->cover(points, check_points(cylinder_, problem_.body, surveyed))};
}

std::shared_ptr<const PatchRoute> Solver::patches() const {
  return patches_.get(0, 0, [&] { return PatchRoute(problem_, options_.tolerance); });
}

void Solver::run(const Strategy& strategy, std::span<const Point> points,
                 std::span<FieldValue> values) const {
  Chunk chunk(frame_, options_, values);
  std::vector<Index> pending = chunk.place(points);
  switch (options_.method) {
    case Method::automatic:
      evaluate_automatically(
          chunk,
          strategy.patched ? interpolate(chunk, pending, *strategy.patched) : std::move(pending),
          static_cast<double>(points.size()) / static_cast<double>(strategy.points));
      break;
    case Method::series:
      evaluate_by_series(chunk, pending);
      break;
    case Method::watson:
      evaluate_by_watson(chunk, std::move(pending));
      for (FieldValue& value : values) {  // a sum that has diverged
        value.rel_err = value.rel_err < 1 ? value.rel_err : HUGE_VAL;
      }
      break;
    case Method::extended:
      evaluate_extended(chunk, pending);
      break;
  }
}

std::vector<Index> Solver::interpolate(Chunk& chunk, std::span<const Index> pending,
                                       RadialRange covered) const {
  patches()->evaluate(covered, chunk.batch(pending), chunk.placements());
  std::vector<Index> missed = chunk.accept(pending, Method::series);
  interpolated_ += pending.size() - missed.size();
  return missed;
}

std::vector<Index> Solver::evaluate_by_series(Chunk& chunk, std::span<const Index> pending) const {
  if (pending.empty()) {
    return {};
  }
  usual_.evaluate(chunk.batch(pending), chunk.placements());
  std::vector<Index> missed = chunk.accept(pending, Method::series);
  const std::vector<Index> cut_short = chunk.take_truncated(missed);
  if (!cut_short.empty()) {
    full_.evaluate(chunk.batch(cut_short), chunk.placements());
    append(missed, chunk.accept(cut_short, Method::series));
  }
  return missed;
}

std::vector<Index> Solver::evaluate_extended(Chunk& chunk, std::span<const Index> pending) const {
  if (pending.empty()) {
    return {};
  }
  extended_.evaluate(chunk.batch(pending), chunk.placements());
  return chunk.accept(pending, Method::extended);
}

void Solver::evaluate_automatically(Chunk& chunk, std::vector<Index> pending,
                                    double setup_share) const {
  if (watson_) {
    WatsonShare share = choose_watson_share(problem_, options_.tolerance, usual_, *watson_,
                                            chunk.batch(pending), chunk.placements(), setup_share);
    pending = std::move(share.others);
    if (!share.points.empty()) {
      watson_->evaluate(share.level, chunk.batch(share.points), chunk.placements());
      watson_->add_omitted(share.level, chunk.batch(share.points), chunk.placements());
      append(pending, chunk.accept(share.points, Method::watson));
    }
  }
  evaluate_extended(chunk, evaluate_by_series(chunk, pending));
}

void Solver::evaluate_by_watson(Chunk& chunk, std::vector<Index> pending) const {
  const WatsonRoute& watson = *watson_;  // NOLINT(bugprone-unchecked-optional-access)
  std::vector<Index> unproven;
  std::vector<UnitField> sums(chunk.placements().size());
  // The high poles of a small body are slow to find, and its field comes through it anyway.
  const std::size_t level_limit = problem_.body.size() < 3 ? 4 : pole_counts.size();
  for (std::size_t level = 1; !pending.empty(); level += 2) {
    watson.evaluate(level, chunk.batch(pending), chunk.placements());
    for (const Index i : pending) {
      sums[i] = chunk.field(i);
      chunk.forget_value(i);
    }
    watson.add_omitted(level, chunk.batch(pending), chunk.placements());
    std::vector<Index> missed = chunk.accept(pending, Method::watson);
    pending = level + 2 < level_limit ? chunk.take_truncated(missed) : std::vector<Index>();
    append(unproven, missed);
  }

  // The bound on what the poles omit is loose, so where it fails the modal series measures it.
  std::erase_if(unproven, [&](Index i) { return !std::isfinite(sums[i].value_error); });
  if (unproven.empty()) {
    return;
  }
  extended_.evaluate(chunk.batch(unproven), chunk.placements());
  for (const Index i : unproven) {
    const UnitField exact = chunk.field(i);
    UnitField& sum = chunk.field(i) = sums[i];
    // The difference is the error itself, so the margin only has to cover how it is computed, with
    // eight roundings for the exact value as a double.
    constexpr double rounding = 0x1p-50;
    constexpr double margin = 1.25;
    sum.value_error = margin * modulus(sum.value - exact.value) + exact.value_error +
                      rounding * modulus(exact.value);
    sum.gradient_error =
        margin *
            std::sqrt(norm_of(sum.radial - exact.radial) + norm_of(sum.angular - exact.angular)) +
        exact.gradient_error + rounding * (modulus(exact.radial) + modulus(exact.angular));
  }
  chunk.accept(unproven, Method::watson);
}

}  // namespace creepwave
