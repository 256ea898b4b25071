#include "plot/axis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace creepwave::cli {
namespace {

Axis scaled_axis(std::string name, std::string unit, const text::Sequence& sequence, double scale) {
  Axis axis{.name = std::move(name), .unit = std::move(unit)};
  for (std::size_t i = 0; i < sequence.size(); ++i) {
    axis.values.push_back(text::to_degrees(sequence[i]) / scale);  // only radians are changed
  }
  axis.logarithmic = sequence.logarithmic() && sequence.lowest() > 0;
  return axis;
}

}  // namespace

std::string Axis::label() const { return unit.empty() ? name : fmt::format("{} ({})", name, unit); }

std::string Axis::describe(std::size_t index) const {
  if (!names.empty()) {
    return names[index];
  }
  return fmt::format("{}{:g} {}", unit.ends_with("Hz") ? "" : name + " = ", values[index], unit);
}

LengthUnit length_unit(double largest) {
  if (largest >= 5) {
    return {"m", 1};
  }
  return largest >= 0.02 ? LengthUnit{"cm", 1e-2} : LengthUnit{"mm", 1e-3};
}

Axis frequency_axis(const text::Sequence& frequencies) {
  const bool gigahertz = frequencies.highest() >= 1e9;
  const bool megahertz = frequencies.highest() >= 1e6;
  return scaled_axis("Frequency", gigahertz ? "GHz" : (megahertz ? "MHz" : "Hz"), frequencies,
                     gigahertz ? 1e9 : (megahertz ? 1e6 : 1));
}

Axis angle_axis(const text::Sequence& angles) { return scaled_axis("phi", "deg", angles, 1); }

Axis length_axis(std::string name, const text::Sequence& lengths, const LengthUnit& unit) {
  return scaled_axis(std::move(name), unit.name, lengths, unit.metres);
}

double round_step(double length, int most) {
  const double least = length / most * (1 - 1e-9);
  const double decade = std::pow(10, std::floor(std::log10(least)));
  for (const double factor : {1.0, 2.0, 5.0}) {
    if (factor * decade >= least) {
      return factor * decade;
    }
  }
  return 10 * decade;
}

Interval finite_range(const std::vector<double>& values) {
  Interval range{HUGE_VAL, -HUGE_VAL};
  for (const double value : values) {
    if (std::isfinite(value)) {
      range = {std::min(range.low, value), std::max(range.high, value)};
    }
  }
  return range;
}

}  // namespace creepwave::cli
