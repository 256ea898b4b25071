#pragma once

#include <cstdint>
#include <span>

#include "creepwave/types.hpp"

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

using Index = std::uint32_t;

/// A job for one method: fields[i] from observers[i], for each i in `chosen`.
struct Batch {
  std::span<const Observer> observers;
  std::span<const Index> chosen;
  std::span<UnitField> fields;
  bool with_gradient;
};

}  // namespace creepwave
