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

/// Some of a batch's points.
struct Block {
  std::vector<Point> points;
  std::vector<std::size_t> columns;
};

/// Points that are each wanted at each of some frequencies.
struct PointBatch {
  std::span<const double> frequencies;
  /// In a result, frequency f and a block's point p have the index `rows[f] + columns[p]`.
  std::span<const std::size_t> rows;
  std::size_t size;
  /// These read the points, and their columns, from `first` on.
  std::function<void(std::size_t first, std::span<Point>)> load;
  std::function<void(std::size_t first, std::span<std::size_t>)> locate;
  /// What to pass on to the library.
  int threads;

  /// One block after another.
  void for_each_block(const std::function<void(const Block&)>& work) const;
};

/// Splits the observations into batches of up to `most_frequencies`, and runs `work` on each, in
/// parallel. Work that depends on frequency is thus done once, in whatever shape the arrays came.
/// No size depends on the threads, so neither does any digit.
void for_each_batch(const Observations& observations, std::size_t most_frequencies, int threads,
                    const std::function<void(const PointBatch&)>& work);

}  // namespace creepwave::python
