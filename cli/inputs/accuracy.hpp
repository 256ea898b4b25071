#pragma once

#include "creepwave/field.hpp"
#include "options/arguments.hpp"
#include "output/format.hpp"

namespace creepwave::cli {

inline constexpr double tightest_tolerance = 1e-12;

/// The default tolerance for wires, exposure and pulses.
inline constexpr double coarse_tolerance = 1e-3;

enum class DefaultTolerance {
  fine,
  coarse,
  /// Coarse where there is a wire.
  by_antenna
};

OptionSpec tolerance_option(DefaultTolerance fallback = DefaultTolerance::fine);

/// `has_wires` matters only with DefaultTolerance::by_antenna.
double read_tolerance(const Arguments& arguments, bool has_wires = false);

/// --tol and --threads, and --method for a command that has a choice of them.
OptionGroup accuracy_options(bool method, DefaultTolerance fallback = DefaultTolerance::fine);
Options read_accuracy(const Arguments& arguments, bool has_wires = false);

/// The column `method`, whose cells are values of Method.
Column method_column();

}  // namespace creepwave::cli
