#pragma once

#include <cstddef>
#include <mutex>
#include <utility>
#include <vector>

#include "creepwave/warning.hpp"

namespace creepwave::python {

using Warnings = std::vector<ModelWarning>;

/// Gathers the warnings of jobs that run at once. Of each topic it keeps that of the earliest row,
/// so that the text does not depend on the threads.
class WarningLog {
 public:
  void add(std::size_t row, const Warnings& warnings);

  /// Adds a result's warnings, and returns the rest of it.
  template <class Value>
  Value take(std::size_t row, WithWarnings<Value> result) {
    add(row, result.warnings);
    return std::move(result.value);
  }

  /// By row. For when the jobs have ended.
  [[nodiscard]] Warnings gathered() const;

 private:
  struct Entry {
    /// The row, and the place among that row's warnings.
    std::pair<std::size_t, std::size_t> order;
    ModelWarning warning;
  };

  std::mutex mutex_;
  std::vector<Entry> entries_;
};

}  // namespace creepwave::python
