#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "methods/unit_field.hpp"
#include "numeric/constants.hpp"

namespace creepwave {

/// The field over a small range of rho and angle, as a product of Chebyshev series.
struct Patch {
  static constexpr std::size_t side = 12;

  struct Range {
    double centre;
    double half_width;

    /// How far rounding can move a point, in half-widths: four operations place it, and as many
    /// scale it.
    [[nodiscard]] double rounding() const { return 8 * roundoff * (centre / half_width + 1); }
  };

  /// Where the field must be known, with the angle varying fastest.
  static std::vector<Observer> nodes(Range rho, Range angle);

  /// With no `fields`, or if they are not smooth, the error is infinite.
  Patch(Range rho, Range angle, std::span<const UnitField> fields);

  /// The value alone. An observer outside the ranges gets an infinite error.
  void evaluate(const Batch& batch) const;

  Range rho;
  Range angle;
  /// By degree in rho, then in the angle.
  std::array<std::array<Complex, side>, side> coefficients{};
  double error = 0;
};

}  // namespace creepwave
