#pragma once

#include <cmath>
#include <cstdint>
#include <span>

#include "creepwave/field.hpp"

namespace creepwave {

/// A point seen from the source. The field is even in the angle, which runs from 0 to pi.
struct Observer {
  double rho;
  double angle;
  /// What the double `angle` leaves out.
  double angle_rest;
};

/// The field u of a Problem's source, and its gradient over k0, with absolute errors.
struct UnitField {
  Complex value;
  Complex radial;
  Complex angular;
  double value_error;
  double gradient_error;
  /// Whether more terms would help more than more digits.
  bool truncated;
};

/// What turns a unit field, and its gradient, into SI values.
struct FieldScale {
  Complex axial;
  Complex transverse;
};

/// Scaling to SI units, and rounding the result to a double: room for nine roundings.
inline constexpr double final_rounding = 1e-15;

/// A transverse field that was computed, and vanishes, is given as -0, so that +0 always means one
/// that was not. A flag would break callers' structured bindings, and values that they build.
inline bool lacks_transverse(const FieldValue& value) {
  return value.radial == 0.0 && value.azimuthal == 0.0 && !std::signbit(value.azimuthal.real());
}

inline void mark_transverse(FieldValue& value) {
  if (lacks_transverse(value)) {
    value.azimuthal = -0.0;
  }
}

using Index = std::uint32_t;

/// A job for one method: fields[i] from observers[i], for each i in `chosen`.
struct Batch {
  std::span<const Observer> observers;
  std::span<const Index> chosen;
  std::span<UnitField> fields;
  bool with_gradient;
};

}  // namespace creepwave
