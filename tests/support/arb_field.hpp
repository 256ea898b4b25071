#pragma once

#include <cstddef>
#include <optional>

#include "support/scenario.hpp"

namespace creepwave::testing {

/// The field by the textbook series in 320-bit arithmetic, started from Arb's Bessel functions.
/// Empty if that needs more than `most_orders`.
std::optional<ExactField> arb_field(const Scenario& scenario, Point point, std::size_t most_orders);

}  // namespace creepwave::testing
