#pragma once

#include <string>
#include <vector>

#include "plot/figure.hpp"
#include "text/sequence.hpp"

namespace creepwave::cli {

/// One of the things that vary over a run's rows: numbers, or else names.
struct Axis {
  std::string name;
  std::string unit = {};
  /// In `unit`.
  std::vector<double> values = {};
  std::vector<std::string> names = {};
  bool logarithmic = false;
  /// Its values get a panel each, if there would otherwise be many curves.
  bool prefers_panels = false;

  [[nodiscard]] std::size_t size() const { return values.size() + names.size(); }
  [[nodiscard]] bool is_angle() const { return unit == "deg"; }
  /// "phi (deg)".
  [[nodiscard]] std::string label() const;
  /// "phi = 45 deg".
  [[nodiscard]] std::string describe(std::size_t index) const;
};

struct LengthUnit {
  std::string name;
  double metres = 1;
};

/// The one that suits lengths up to `largest` metres.
LengthUnit length_unit(double largest);

Axis frequency_axis(const text::Sequence& frequencies);
Axis angle_axis(const text::Sequence& angles);
Axis length_axis(std::string name, const text::Sequence& lengths, const LengthUnit& unit);

/// 1, 2 or 5 times a power of ten, that parts `length` into at most `most` steps.
double round_step(double length, int most);

/// The least and greatest of the finite values; `low` is above `high` if there are none.
Interval finite_range(const std::vector<double>& values);

}  // namespace creepwave::cli
