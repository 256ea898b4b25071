#pragma once

#include "support/scenario.hpp"

namespace creepwave::testing {

struct OrderAndArgument {
  Complex nu;
  Complex z;
};

/// A point of the public functions' domain with |z| in a range: anywhere, or near the turning
/// point nu = z. A good share lies on the axes.
OrderAndArgument special_sample(Random& random, double least, double most, bool near_turning_point);

/// The largest error of J, H1 and their derivatives against Arb, each relative to its envelope,
/// which is its size except near a zero, and in units of 1e-14 max(100, |nu| + |z|).
struct SpecialErrors {
  double value = 0;
  double d_argument = 0;
  double d_order = 0;
};

SpecialErrors special_errors(OrderAndArgument at);

}  // namespace creepwave::testing
