#pragma once

#include "bodies/sphere/geometry.hpp"

namespace creepwave::sphere {

/// pi P(-cos angle) / cos(pi nu), of the degree nu - 1/2, which takes the place of P(cos angle) in
/// Watson's series. It is the sum of the waves that go either way round, any number of times.
struct CreepingLegendre {
  Complex value;
  /// By the cosine.
  Complex slope;

  /// Good to `error` in the upper half-plane, for |nu| times the angle from `least_phase`.
  CreepingLegendre(Complex nu, Arc arc);

  static constexpr double error = 2e-10;
  static constexpr double least_phase = 12;
};

}  // namespace creepwave::sphere
