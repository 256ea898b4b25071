#pragma once

#include "creepwave/types.hpp"

namespace creepwave {

/// A number and a bound on its absolute error.
struct Bounded {
  Complex value;
  double error = 0;
};

}  // namespace creepwave
