#pragma once

#include "creepwave/types.hpp"

namespace creepwave {

/// How strongly a source drives a mode of complex order: value exp(log_scale).
struct PoleDrive {
  Complex value;
  double log_scale;
  double relative_error;
};

}  // namespace creepwave
