#pragma once

#include "network/multiple_scattering.hpp"

namespace creepwave {

/// Adds to the errors of a current by how it differs from that of the antenna's rougher copy, for
/// the same currents at the ports.
void add_simplification_error(const MultipleScattering& system, const ComplexColumn& port_currents,
                              AntennaCurrent& found);

}  // namespace creepwave
