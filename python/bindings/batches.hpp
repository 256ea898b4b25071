#pragma once

#include <functional>

#include "creepwave/field.hpp"
#include "jobs.hpp"

namespace creepwave::python {

/// Frequencies, and the observers' two coordinates, which broadcast against each other.
struct Observations {
  const Input<double>& frequency;
  const Input<double>& first;
  const Input<double>& second;
  /// Whether the coordinates are x and y, not rho and phi.
  bool cartesian = false;
};

/// Some points, each wanted at each of some frequencies.
struct Block {
  std::span<const double> frequencies;
  std::span<const Point> points;
  /// In a result, frequency f and point p have the index `rows[f] + columns[p]`.
  std::span<const std::size_t> rows;
  std::span<const std::size_t> columns;
  /// What to pass on to the library.
  int threads;
};

/// The sizes do not depend on the threads, so neither does any digit.
struct BlockSize {
  /// More than one only where the points are few.
  std::size_t frequencies;
  std::size_t points;
};

/// Takes the blocks of one batch, which have the same frequencies, one after another.
using BatchWorker = std::function<void(const Block&)>;

/// Splits the observations into batches, and runs a copy of `worker` on each, in parallel.
/// Work that depends on frequency is thus done once, in whatever shape the arrays came.
void for_each_batch(const Observations& observations, BlockSize most, int threads,
                    const BatchWorker& worker);

/// Calls `work(first, last)` on the parts of a range that is cheap for each element.
void in_parts(std::size_t count, int threads,
              const std::function<void(std::size_t, std::size_t)>& work);

}  // namespace creepwave::python
