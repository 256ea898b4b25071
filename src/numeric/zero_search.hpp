#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "creepwave/types.hpp"

namespace creepwave {

/// ln f, on any branch, and f' / f.
struct LogSample {
  Complex log;
  Complex rate;
};

/// Unless `exact`, a few digits will do.
using LogFunction = std::function<LogSample(Complex at, bool exact)>;

struct Rectangle {
  double left;
  double right;
  double bottom;
  double top;

  [[nodiscard]] bool holds(Complex point) const {
    return point.real() >= left && point.real() < right && point.imag() >= bottom &&
           point.imag() < top;
  }
};

/// Every zero in a rectangle of a function that is analytic there, counted by the argument
/// principle. `known` are zeros found another way; those outside the rectangle are ignored.
/// Each evaluation takes one from `budget`; the result is empty if that runs out, or if the count
/// cannot be met.
std::optional<std::vector<Complex>> find_zeros(const LogFunction& function, const Rectangle& box,
                                               const std::vector<Complex>& known,
                                               std::size_t& budget);

}  // namespace creepwave
