#pragma once

#include <span>

#include "creepwave/field.hpp"

namespace creepwave {

/// A few points at some frequencies, on this thread: the modal series runs with a frequency in each
/// SIMD lane, and a solver of its own takes each value that this leaves short of the tolerance.
void sweep_in_lanes(const Cylinder& body, const Source& source, std::span<const double> frequencies,
                    std::span<const Point> points, std::span<FieldValue> values,
                    const Options& options);

}  // namespace creepwave
