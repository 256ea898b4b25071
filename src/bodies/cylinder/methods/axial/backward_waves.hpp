#pragma once

#include "bodies/cylinder/layers/tuned_cylinder.hpp"

namespace creepwave {

/// A guided wave whose power flows against its phase has its pole below the real axis of beta, and
/// a path must pass above it. This is a depth, up to most_depth, at which the path passes below
/// none. It is 0 if there is none, as for a lossless backward wave.
double safe_depth(const TunedCylinder& body);

}  // namespace creepwave
