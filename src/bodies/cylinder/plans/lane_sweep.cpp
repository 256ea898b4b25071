#include "bodies/cylinder/plans/lane_sweep.hpp"

#include <algorithm>

#include "bodies/cylinder/methods/series/series_length.hpp"
#include "bodies/cylinder/plans/solver.hpp"

namespace creepwave {
namespace {

/// Past this a taper or the poles are likely to do better, and a table outgrows the cache.
constexpr std::size_t most_lane_orders = 2048;

class Sweep {
 public:
  Sweep(const Cylinder& cylinder, const Source& source, std::span<const Point> points,
        const Options& options, double any_frequency)
      : cylinder_(cylinder),
        source_(source),
        points_(points),
        options_(options),
        problems_(frequency_lanes(), Problem(cylinder, source, any_frequency)),
        observers_(points.size()),
        placements_(points.size()),
        fields_(points.size() * problems_.size()) {
    frames_.reserve(problems_.size());
    for (const Problem& problem : problems_) {
      frames_.emplace_back(cylinder, problem, source, options.components);
    }
    for (std::size_t i = 0; i < points.size(); ++i) {
      placements_[i] = frames_.front().place(points[i], observers_[i]);
    }
  }

  void run(std::span<const double> frequencies, std::span<FieldValue> values) {
    for (std::size_t first = 0; first < frequencies.size(); first += problems_.size()) {
      const std::size_t count = std::min(problems_.size(), frequencies.size() - first);
      run_vector(frequencies.subspan(first, count), values.subspan(first * points_.size()));
    }
  }

 private:
  void run_vector(std::span<const double> frequencies, std::span<FieldValue> values) {
    const std::size_t lanes = frequencies.size();
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      problems_[lane].tune(cylinder_, frequencies[lane]);
      frames_[lane].tune();
    }
    choose_observers(std::span(problems_).first(lanes));
    if (!chosen_.empty()) {
      sum_modes_across_frequencies(std::span(problems_).first(lanes), in_lanes_,
                                   options_.components, fields_);
    }
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      const std::span<FieldValue> row = values.subspan(lane * points_.size(), points_.size());
      for (FieldValue& value : row) {
        value.rel_err = HUGE_VAL;
      }
      for (std::size_t k = 0; k < chosen_.size(); ++k) {
        const std::size_t i = chosen_[k];
        frames_[lane].improve(row[i], fields_[k * lanes + lane], observers_[i], placements_[i],
                              Method::series);
      }
      finish(frequencies[lane], row);
    }
  }

  /// The highest frequency needs the most orders, unless another has a resonance beyond them, which
  /// the last terms would give no sign of.
  void choose_observers(std::span<const Problem> problems) {
    const Problem& highest = *std::ranges::max_element(
        problems, {}, [](const Problem& problem) { return problem.body.wavenumber; });
    chosen_.clear();
    in_lanes_.clear();
    for (std::size_t i = 0; i < points_.size(); ++i) {
      if (!placements_[i].needs_method()) {
        continue;
      }
      const Observer& observer = observers_[i];
      const std::size_t region = placements_[i].region;
      const double log_accuracy =
          series_log_accuracy(highest, options_.tolerance, Effort::usual, observer.angle);
      std::size_t orders =
          orders_at(highest.body, highest.site, region, observer.rho, log_accuracy);
      for (const Problem& problem : problems) {
        if (&problem != &highest && traps_orders_above(problem.body, static_cast<double>(orders))) {
          orders = std::max(
              orders, orders_at(problem.body, problem.site, region, observer.rho, log_accuracy));
        }
      }
      if (orders <= most_lane_orders) {
        chosen_.push_back(i);
        in_lanes_.push_back({observer, region, {orders, log_accuracy, 0}});
      }
    }
  }

  void finish(double frequency, std::span<FieldValue> row) const {
    std::vector<Point> missed;
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (row[i].rel_err > options_.tolerance) {
        missed.push_back(points_[i]);
      }
    }
    if (missed.empty()) {
      return;
    }
    std::vector<FieldValue> better(missed.size());
    Solver(cylinder_, source_, frequency, options_).evaluate(missed, better);
    auto next = better.begin();
    for (FieldValue& value : row) {
      if (value.rel_err > options_.tolerance) {
        value = *next++;
      }
    }
  }

  const Cylinder& cylinder_;
  const Source& source_;
  std::span<const Point> points_;
  const Options& options_;
  std::vector<Problem> problems_;
  std::vector<Frame> frames_;
  std::vector<Observer> observers_;
  std::vector<Placement> placements_;
  std::vector<UnitField> fields_;
  std::vector<std::size_t> chosen_;
  std::vector<SweepObserver> in_lanes_;
};

}  // namespace

void sweep_in_lanes(const Cylinder& body, const Source& source, std::span<const double> frequencies,
                    std::span<const Point> points, std::span<FieldValue> values,
                    const Options& options) {
  Sweep(body, source, points, options, frequencies.front()).run(frequencies, values);
}

}  // namespace creepwave
