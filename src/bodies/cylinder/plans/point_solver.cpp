#include "bodies/cylinder/plans/point_solver.hpp"

#include <algorithm>

#include "bodies/cylinder/plans/cost_model.hpp"
#include "numeric/scratch.hpp"

namespace creepwave {
namespace {

/// Evaluations for a pole search: `auto` has other methods to turn to.
constexpr std::size_t automatic_pole_budget = 12000;
constexpr std::size_t forced_pole_budget = 24000;

void append(std::vector<Index>& to, const std::vector<Index>& more) {
  to.insert(to.end(), more.begin(), more.end());
}

}  // namespace

/// Some points on their way through the methods. Each keeps the best value that it has had.
class PointSolver::Chunk {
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

  void place(std::span<const Location> places) {
    for (Index i = 0; i < places.size(); ++i) {
      placements_[i] =
          frame_.place_in(places[i].region, places[i].rho, places[i].angle, observers_[i]);
      fields_[i] = {};
      values_[i].rel_err = HUGE_VAL;
      values_[i].method = Method::series;
    }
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

PointSolver::PointSolver(const Problem& problem, const Frame& frame, const Options& options)
    : problem_(problem),
      frame_(frame),
      options_(options),
      usual_(problem_, options.tolerance, Effort::usual),
      full_(problem_, options.tolerance, Effort::full),
      extended_(problem_, options.tolerance, Effort::extended) {
  if (options.method == Method::watson) {
    watson_.emplace(problem_, options.tolerance, forced_pole_budget);
  } else if (options.method == Method::automatic && watson_can_serve(problem_, options.tolerance)) {
    watson_.emplace(problem_, options.tolerance, automatic_pole_budget);
  }
}

void PointSolver::evaluate(std::span<const Point> points, std::span<FieldValue> values,
                           double setup_share) const {
  Chunk chunk(frame_, options_, values);
  std::vector<Index> pending = chunk.place(points);
  switch (options_.method) {
    case Method::automatic:
      evaluate_extended(chunk, evaluate_in_doubles(chunk, std::move(pending), setup_share));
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

void PointSolver::sample(std::span<const Location> places, std::vector<Index> order,
                         double setup_share, std::span<UnitField> fields,
                         std::span<std::optional<Method>> methods) const {
  Scratch<FieldValue> values(places.size());
  Chunk chunk(frame_, options_, values.span());
  chunk.place(places);
  std::erase_if(order, [&](Index i) { return !chunk.placements()[i].needs_method(); });
  std::vector<Index> missed = evaluate_in_doubles(chunk, std::move(order), setup_share);
  const auto deferred = std::stable_partition(missed.begin(), missed.end(),
                                              [&](Index i) { return places[i].may_be_extended; });
  evaluate_extended(chunk, {missed.begin(), deferred});
  for (Index i = 0; i < places.size(); ++i) {
    fields[i] = chunk.field(i);
    methods[i] = values.span()[i].method;
  }
  for (const Index i : std::span(deferred, missed.end())) {
    methods[i].reset();
  }
}

std::vector<Index> PointSolver::evaluate_by_series(Chunk& chunk,
                                                   std::span<const Index> pending) const {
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

std::vector<Index> PointSolver::evaluate_extended(Chunk& chunk,
                                                  std::span<const Index> pending) const {
  if (pending.empty()) {
    return {};
  }
  extended_.evaluate(chunk.batch(pending), chunk.placements());
  return chunk.accept(pending, Method::extended);
}

std::vector<Index> PointSolver::offer_to_watson(Chunk& chunk, std::vector<Index> pending,
                                                double setup_share, bool series_failed) const {
  if (!watson_ || pending.empty()) {
    return pending;
  }
  const Batch batch = chunk.batch(pending);
  std::vector<double> goals;
  for (std::size_t k = 0; series_failed && k < pending.size(); ++k) {
    const UnitField& rough = chunk.field(pending[k]);
    goals.push_back(options_.tolerance * std::max(frame_.floor(batch.observers[pending[k]]),
                                                  modulus(rough.value) - rough.value_error / 8));
  }
  WatsonShare share = choose_watson_share(problem_, options_.tolerance, usual_, *watson_,
                                          {batch, chunk.placements(), setup_share, goals});
  if (share.points.empty()) {
    return pending;
  }
  watson_->evaluate(share.level, chunk.batch(share.points), chunk.placements());
  watson_->add_omitted(share.level, chunk.batch(share.points), chunk.placements());
  append(share.others, chunk.accept(share.points, Method::watson));
  return std::move(share.others);
}

std::vector<Index> PointSolver::evaluate_in_doubles(Chunk& chunk, std::vector<Index> pending,
                                                    double setup_share) const {
  pending =
      evaluate_by_series(chunk, offer_to_watson(chunk, std::move(pending), setup_share, false));
  return offer_to_watson(chunk, std::move(pending), setup_share, true);
}

void PointSolver::evaluate_by_watson(Chunk& chunk, std::vector<Index> pending) const {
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
