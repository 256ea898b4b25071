#pragma once

#include "bodies/cylinder/methods/series/modal_series.hpp"

namespace creepwave {

// The double-double halves of tabulate_modes and sum_modes, compiled apart for a parallel build.

ModeTable tabulate_extended_modes(const Problem& problem, std::size_t orders, std::size_t first,
                                  std::size_t last);

void sum_extended_modes(const Problem& problem, const ModeTable& table, std::size_t region,
                        const Truncation& truncation, const Batch& batch);

}  // namespace creepwave
