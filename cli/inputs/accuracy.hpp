#pragma once

#include "creepwave/field.hpp"
#include "options/arguments.hpp"
#include "output/format.hpp"

namespace creepwave::cli {

inline constexpr double tightest_tolerance = 1e-12;

enum class DefaultTolerance {
  fine,
  coarse,
  /// Fine, until a GivenAntenna that is a wire sets the option.
  by_antenna,
  of_board
};

OptionSpec tolerance_option(DefaultTolerance fallback = DefaultTolerance::fine);

double read_tolerance(const Arguments& arguments);

/// --tol and --threads, and --method for a command that has a choice of them.
OptionGroup accuracy_options(bool method, DefaultTolerance fallback = DefaultTolerance::fine);
Options read_accuracy(const Arguments& arguments);

/// The column `method`, whose cells are values of Method.
Column method_column();

}  // namespace creepwave::cli
