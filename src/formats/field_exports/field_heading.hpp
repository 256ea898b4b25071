#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "text/quantity.hpp"

namespace creepwave::text {

/// A frequency as a file gives it. COMSOL leaves out the unit, which is that of its study.
struct StatedFrequency {
  double value = 0;
  /// Whether `value` is known to be in Hz.
  bool has_unit = false;
  bool operator==(const StatedFrequency&) const = default;
};

/// What a column of an exported field holds.
struct FieldHeading {
  enum class Field : std::uint8_t { electric, magnetic, unnamed };
  /// In the order of `Component`.
  enum class Direction : std::uint8_t { x, y, z, rho, phi, none };
  enum class Part : std::uint8_t { whole, real, imaginary, magnitude, rms, decibels, phase };

  Field field = Field::unnamed;
  Direction direction = Direction::none;
  Part part = Part::whole;
  std::optional<Unit> unit = std::nullopt;
  std::optional<StatedFrequency> frequency = std::nullopt;
};

/// "Ez_re", "ExIm [V/m]", "abs(emw.Hz) (A/m) @ freq=3", "|E|" or "re". A part of the field that is
/// not the total, such as COMSOL's "emw.relEz", is not one.
std::optional<FieldHeading> parse_field_heading(std::string_view heading);

}  // namespace creepwave::text
