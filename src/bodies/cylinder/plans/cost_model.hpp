#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "bodies/cylinder/plans/series_route.hpp"
#include "bodies/cylinder/plans/watson_route.hpp"

namespace creepwave {

/// The points of a batch that the Watson series should try first, and with which poles.
struct WatsonShare {
  std::size_t level = 0;
  std::vector<Index> points;
  /// Empty too, if it takes no points.
  std::vector<Index> others;
};

/// Whether the poles can serve any point, which is known before they are sought.
bool watson_can_serve(const Problem& problem, double tolerance);

struct WatsonOffer {
  const Batch& batch;
  std::span<const Placement> placements;
  /// The share of the time to find poles and tables that this batch bears.
  double setup_share;
  /// Where the series in doubles has failed, the absolute error that each point may have.
  std::span<const double> goals;
};

/// Weighs the time that the poles would save against the time to find them. A wrong guess costs
/// time only, since every result is checked.
WatsonShare choose_watson_share(const Problem& problem, double tolerance, const SeriesRoute& series,
                                const WatsonRoute& watson, const WatsonOffer& offer);

}  // namespace creepwave
