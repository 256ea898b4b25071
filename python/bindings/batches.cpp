#include "batches.hpp"

#include <algorithm>
#include <array>

namespace creepwave::python {
namespace {

/// Whether input `k` only repeats itself along an axis, as the arrays of np.meshgrid do.
bool repeats_along(const Walk& walk, std::size_t axis, const Input<double>& array, std::size_t k) {
  std::vector<Walk::Axis> axes = walk.axes();
  const std::ptrdiff_t step = axes[axis].step.input[k];
  if (step == 0) {
    return true;
  }
  --axes[axis].length;
  const Walk pairs(std::move(axes));
  constexpr std::size_t part = 1024;
  bool same = true;
  for (std::size_t first = 0; same && first < pairs.size(); first += part) {
    pairs.visit(first, std::min(part, pairs.size() - first), [&](const Walk::Place& place) {
      same = same && array.at(place.input[k]) == array.at(place.input[k] + step);
    });
  }
  return same;
}

class Batches {
 public:
  using Work = std::function<void(const PointBatch&)>;

  Batches(const Observations& observations, std::size_t most_frequencies, int threads,
          const Work& work)
      : in_(observations),
        whole_(Walk::over({&in_.frequency, &in_.first, &in_.second})),
        most_frequencies_(most_frequencies),
        work_(work),
        jobs_(threads) {}

  void run() {
    if (whole_.size() == 0) {
      return;
    }
    std::vector<Walk::Axis> of_frequency;
    std::vector<Walk::Axis> of_points;
    for (std::size_t axis = 0; axis < whole_.axes().size(); ++axis) {
      if (repeats_along(whole_, axis, in_.frequency, 0)) {
        of_points.push_back(whole_.axes()[axis]);
      } else if (repeats_along(whole_, axis, in_.first, 1) &&
                 repeats_along(whole_, axis, in_.second, 2)) {
        of_frequency.push_back(whole_.axes()[axis]);
      } else {
        run_groups();
        return;
      }
    }
    run_product(Walk(std::move(of_frequency)), Walk(std::move(of_points)));
  }

 private:
  /// Every point at every frequency.
  void run_product(const Walk& band, const Walk& points) {
    const std::size_t step = most_frequencies_;
    jobs_.run((band.size() + step - 1) / step, [&](std::size_t job, int threads) {
      std::vector<double> frequencies;
      std::vector<std::size_t> rows;
      band.visit(job * step, std::min(step, band.size() - job * step),
                 [&](const Walk::Place& place) {
                   frequencies.push_back(in_.frequency.at(place.input[0]));
                   rows.push_back(static_cast<std::size_t>(place.result));
                 });
      run_batch(frequencies, rows, points.size(), threads,
                [&](std::size_t first, std::size_t count, const auto& take) {
                  points.visit(first, count, take);
                });
    });
  }

  /// Each point has a frequency of its own, as in the rows of a table.
  void run_groups() {
    std::vector<std::pair<double, std::size_t>> sorted;
    sorted.reserve(whole_.size());
    whole_.visit(0, whole_.size(), [&](const Walk::Place& place) {
      sorted.emplace_back(in_.frequency.at(place.input[0]), place.result);
    });
    std::sort(sorted.begin(), sorted.end());
    std::vector<std::size_t> bounds{0};
    for (std::size_t i = 1; i <= sorted.size(); ++i) {
      if (i == sorted.size() || sorted[i].first != sorted[i - 1].first) {
        bounds.push_back(i);
      }
    }
    jobs_.run(bounds.size() - 1, [&](std::size_t job, int threads) {
      const auto group = std::span(sorted).subspan(bounds[job], bounds[job + 1] - bounds[job]);
      const std::size_t row = 0;
      run_batch({&group.front().first, 1}, {&row, 1}, group.size(), threads,
                [&](std::size_t first, std::size_t count, const auto& take) {
                  for (const auto& [frequency, index] : group.subspan(first, count)) {
                    take(whole_.place(index));
                  }
                });
    });
  }

  /// `visit(first, count, take)` calls `take(place)` for that range of the batch's points.
  template <class Visit>
  void run_batch(std::span<const double> frequencies, std::span<const std::size_t> rows,
                 std::size_t size, int threads, const Visit& visit) {
    const auto load = [&](std::size_t first, std::span<Point> points) {
      if (in_.cartesian) {
        return load_cartesian(first, points, visit);
      }
      Point* point = points.data();
      visit(first, points.size(), [&](const Walk::Place& place) {
        *point++ = {in_.first.at(place.input[1]), in_.second.at(place.input[2])};
      });
    };
    const auto locate = [&](std::size_t first, std::span<std::size_t> columns) {
      std::size_t* column = columns.data();
      visit(first, columns.size(),
            [&](const Walk::Place& place) { *column++ = static_cast<std::size_t>(place.result); });
    };
    work_({frequencies, rows, size, load, locate, threads});
  }

  template <class Visit>
  void load_cartesian(std::size_t first, std::span<Point> points, const Visit& visit) const {
    std::array<double, 512> x;
    std::array<double, x.size()> y;
    for (std::size_t done = 0; done < points.size(); done += x.size()) {
      std::size_t count = 0;
      visit(first + done, std::min(x.size(), points.size() - done), [&](const Walk::Place& place) {
        x[count] = in_.first.at(place.input[1]);
        y[count++] = in_.second.at(place.input[2]);
      });
      polar_points({x.data(), count}, {y.data(), count}, points.subspan(done, count));
    }
  }

  const Observations& in_;
  Walk whole_;
  std::size_t most_frequencies_;
  const Work& work_;
  Jobs jobs_;
};

}  // namespace

void PointBatch::for_each_block(const std::function<void(const Block&)>& work) const {
  constexpr std::size_t block_points = 4096;
  Block block;
  for_each_job((size + block_points - 1) / block_points, 1, [&](std::size_t index) {
    const std::size_t first = index * block_points;
    block.points.resize(std::min(block_points, size - first));
    block.columns.resize(block.points.size());
    load(first, block.points);
    locate(first, block.columns);
    work(block);
  });
}

void for_each_batch(const Observations& observations, std::size_t most_frequencies, int threads,
                    const std::function<void(const PointBatch&)>& work) {
  Batches(observations, most_frequencies, threads, work).run();
}

}  // namespace creepwave::python
