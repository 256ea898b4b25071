#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "solver/series_route.hpp"
#include "solver/watson_route.hpp"

namespace creepwave {

/// The points of a batch that the Watson series should try first, and with which poles.
struct WatsonShare {
  std::size_t level = 0;
  std::vector<Index> points;
  std::vector<Index> others;
};

/// Whether the poles can serve any point, which is known before they are sought.
bool watson_can_serve(const Problem& problem, double tolerance);

/// Weighs the time that the poles would save against the time to find them, of which this batch
/// bears `setup_share`. A wrong guess costs time only, since every result is checked.
WatsonShare choose_watson_share(const Problem& problem, double tolerance, const SeriesRoute& series,
                                const WatsonRoute& watson, const Batch& batch,
                                std::span<const Placement> placements, double setup_share);

}  // namespace creepwave
