#pragma once

#include <span>
#include <vector>

#include "creepwave/antenna.hpp"

namespace creepwave {

/// sweep_two_ports where at least one antenna is of wires. Without efficiencies those are 0.
std::vector<std::vector<TwoPort>> sweep_wire_links(const Cylinder& body, const AnyAntenna& tx,
                                                   const AnyAntenna& rx,
                                                   std::span<const Point3> places,
                                                   std::span<const double> frequencies, double z0,
                                                   const Options& options,
                                                   bool with_efficiencies = true);

}  // namespace creepwave
