#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "bodies/cylinder/methods/precision.hpp"
#include "bodies/cylinder/methods/unit_field.hpp"
#include "bodies/cylinder/sources/problem.hpp"

namespace creepwave {

/// The coefficients of one cylinder function, order by order.
struct Coefficients {
  /// Each order holds these, each for every lane. The error is in units of the roundoff.
  enum Slot { real, imaginary, error_squared, exponent, real_rest, imaginary_rest };
  static constexpr std::size_t slots(Precision precision) {
    return precision == Precision::extended ? 6 : 4;
  }
  std::vector<double> data;
};

/// The field less the source's own wave is the sum over m of (A J_m + B H_m)(k rho) cos(m phi).
struct RegionModes {
  Coefficients bessel;
  Coefficients hankel;
};

struct ModeTable {
  Precision precision = Precision::standard;
  /// Exponents change only at multiples of this order.
  std::size_t block = 1;
  std::vector<RegionModes> regions;
};

/// The orders below `orders`, a multiple of 8, for the regions from `first` to `last`.
ModeTable tabulate_modes(const Problem& problem, Precision precision, std::size_t orders,
                         std::size_t first, std::size_t last);

/// How a sum ends.
struct Truncation {
  /// A multiple of 8.
  std::size_t orders = 0;
  /// By how many nepers the terms, or the taper, are meant to have fallen by then.
  double log_accuracy = 0;
  /// Where the taper starts, or 0 if there is none.
  std::size_t taper_start = 0;
};

/// The total field at observers in one region.
void sum_modes(const Problem& problem, const ModeTable& table, std::size_t region,
               const Truncation& truncation, const Batch& batch);

/// How many frequencies sum_modes_across_frequencies takes at once.
std::size_t frequency_lanes();

struct SweepObserver {
  Observer place;
  std::size_t region;
  /// Without a taper.
  Truncation truncation;
};

/// fields[observer * problems.size() + frequency], for problems that differ in frequency alone.
void sum_modes_across_frequencies(std::span<const Problem> problems,
                                  std::span<const SweepObserver> observers, bool with_gradient,
                                  std::span<UnitField> fields);

}  // namespace creepwave
