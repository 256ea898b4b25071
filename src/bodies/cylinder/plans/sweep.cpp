// Chooses how a sweep runs: by interpolation, with frequencies in SIMD lanes, or one by one.

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "bodies/cylinder/plans/field_bands.hpp"
#include "bodies/cylinder/plans/lane_sweep.hpp"
#include "bodies/cylinder/plans/solver.hpp"
#include "creepwave/field.hpp"
#include "numeric/parallel.hpp"

namespace creepwave {
namespace {

/// With more points than this, a vector is better filled with points.
constexpr std::size_t most_lane_points = 48;
/// The unit of work for a thread.
constexpr std::size_t job_frequencies = 64;

bool runs_in_lanes(std::size_t frequencies, std::size_t points, const Options& options) {
  return points <= most_lane_points && frequencies > 2 &&
         (options.method == Method::automatic || options.method == Method::series);
}

/// The ends of the band are where the limits are met, so those errors come before any work.
void validate_band(const Cylinder& body, const Source& source, std::span<const double> frequencies,
                   std::span<const Point> points, const Options& options) {
  if (frequencies.size() > 1) {
    validate(body, source, std::ranges::min(frequencies), {}, options);
    validate(body, source, std::ranges::max(frequencies), points, options);
  }
}

/// Solves the points that miss the tolerance somewhere, at the frequencies where any does.
void mend_sweep(const Cylinder& body, const Source& source, std::span<const double> frequencies,
                std::span<const Point> points, std::span<FieldValue> values,
                const Options& options) {
  const std::size_t size = points.size();
  const auto misses = [&](std::size_t f, std::size_t i) {
    return !(values[f * size + i].rel_err <= options.tolerance);
  };
  std::vector<std::size_t> rows;
  std::vector<double> own_frequencies;
  std::array<bool, most_lane_points> missed{};
  for (std::size_t f = 0; f < frequencies.size(); ++f) {
    bool any = false;
    for (std::size_t i = 0; i < size; ++i) {
      any |= misses(f, i);
      missed[i] |= misses(f, i);
    }
    if (any) {
      rows.push_back(f);
      own_frequencies.push_back(frequencies[f]);
    }
  }
  if (rows.empty()) {
    return;
  }
  std::vector<Point> own_points;
  for (std::size_t i = 0; i < size; ++i) {
    if (missed[i]) {
      own_points.push_back(points[i]);
    }
  }
  std::vector<FieldValue> found(rows.size() * own_points.size());
  sweep_in_lanes(body, source, own_frequencies, own_points, found, options);
  auto next = found.begin();
  for (const std::size_t f : rows) {
    for (std::size_t i = 0; i < size; ++i) {
      if (missed[i]) {
        values[f * size + i] = *next++;
      }
    }
  }
}

/// Calls `store(index of a frequency, its values)`, from any thread.
template <class Store>
void sweep_few_points(const Cylinder& body, const Source& source,
                      std::span<const double> frequencies, std::span<const Point> points,
                      const Options& options, const Store& store) {
  const FieldBands bands(body, source, frequencies, points, options);
  const std::size_t jobs = (frequencies.size() + job_frequencies - 1) / job_frequencies;
  for_each_job(jobs, options.threads, [&](std::size_t job) {
    const std::size_t first = job * job_frequencies;
    const auto some =
        frequencies.subspan(first, std::min(job_frequencies, frequencies.size() - first));
    std::vector<FieldValue> values(some.size() * points.size());
    const auto row = [&](std::size_t f) {
      return std::span(values).subspan(f * points.size(), points.size());
    };
    for (std::size_t f = 0; f < some.size(); ++f) {
      bands.evaluate(some[f], row(f));
    }
    mend_sweep(body, source, some, points, values, options);
    for (std::size_t f = 0; f < some.size(); ++f) {
      store(first + f, row(f));
    }
  });
}

}  // namespace

void sweep(const Cylinder& body, const Source& source, std::span<const double> frequencies,
           std::span<const Point> points, std::span<FieldValue> values, const Options& options) {
  const std::size_t size = points.size();
  if (values.size() != frequencies.size() * size) {
    throw InputError(fmt::format("{} frequencies and {} points, but room for {} values",
                                 frequencies.size(), size, values.size()));
  }
  validate_band(body, source, frequencies, points, options);
  if (!runs_in_lanes(frequencies.size(), size, options)) {
    for_each_job(frequencies.size(), options.threads, [&](std::size_t f) {
      Solver(body, source, frequencies[f], options)
          .evaluate(points, values.subspan(f * size, size));
    });
    return;
  }
  sweep_few_points(body, source, frequencies, points, options,
                   [&](std::size_t f, std::span<const FieldValue> row) {
                     std::ranges::copy(row, values.subspan(f * size).begin());
                   });
}

void sweep_stream(const Cylinder& body, const Source& source, std::span<const double> frequencies,
                  const PointStream& stream, const Options& options) {
  if (!runs_in_lanes(frequencies.size(), stream.size, options)) {
    validate_band(body, source, frequencies, {}, options);
    for_each_job(frequencies.size(), options.threads, [&](std::size_t f) {
      Solver(body, source, frequencies[f], options).evaluate(stream, f);
    });
    return;
  }
  std::vector<Point> points(stream.size);
  stream.load(0, points);
  validate_band(body, source, frequencies, points, options);
  sweep_few_points(
      body, source, frequencies, points, options,
      [&](std::size_t f, std::span<const FieldValue> row) { stream.store(f, 0, points, row); });
}

}  // namespace creepwave
