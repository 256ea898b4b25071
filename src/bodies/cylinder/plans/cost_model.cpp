#include "bodies/cylinder/plans/cost_model.hpp"

#include <algorithm>
#include <array>

#include "numeric/constants.hpp"

namespace creepwave {
namespace {

// No number in this file enters an error bound.
// Times, of which only the ratios matter. They are fitted, with AVX-512, for the least mean log of
// the time over batches of 1 to 4,000 points on and in the torso, from 10 to 140 GHz.
constexpr double series_per_point = 50;
constexpr double series_per_order = 0.7;
constexpr double table_per_order = 60;
constexpr double extended_factor = 12;
constexpr double watson_per_point = 20;
constexpr double watson_per_pole = 10;
/// One evaluation of the functions of complex order. A small body's cost more, and some take
/// Taylor steps.
constexpr double per_function = 1500;
constexpr double small_body_factor = 3;

/// The costs are tallied over about this many points of a batch, and one in so many more.
constexpr std::size_t sample_points = 32;
constexpr double least_useful_size = 12;
constexpr std::size_t levels = pole_counts.size();

/// What the points that need one level of poles would gain from it.
struct Tally {
  double saving = 0;
  double points = 0;
  double most_orders = 0;
  double most_extended_orders = 0;
  /// The range of k rho, which sets the number of cells, outside the body and inside.
  std::array<double, 2> nearest{HUGE_VAL, HUGE_VAL};
  std::array<double, 2> farthest{0, 0};

  void merge(const Tally& other) {
    saving += other.saving;
    points += other.points;
    most_orders = std::max(most_orders, other.most_orders);
    most_extended_orders = std::max(most_extended_orders, other.most_extended_orders);
    for (std::size_t side = 0; side < 2; ++side) {
      nearest[side] = std::min(nearest[side], other.nearest[side]);
      farthest[side] = std::max(farthest[side], other.farthest[side]);
    }
  }
};

double setup_time(const TunedCylinder& body, std::size_t level, const Tally& tally,
                  double setup_share) {
  const auto poles = static_cast<double>(pole_counts[level]);
  const auto layers = static_cast<double>(body.radii.size() - 1);
  const double function = per_function * (body.size() < 100 ? small_body_factor : 1);
  const double search = layers > 0 ? (80 + 12 * poles) * (1 + layers) : 12 + 5 * poles;
  double cells = 0;
  for (std::size_t side = 0; side < 2; ++side) {
    cells += std::max(0.0, tally.farthest[side] - tally.nearest[side]) / 3 + 0.5;
  }
  return 1.3 * function * search * setup_share +
         function * poles * std::min(tally.points, cells * setup_share);
}

}  // namespace

bool watson_can_serve(const Problem& problem, double tolerance) {
  return problem.body.size() > least_useful_size &&
         Shadow(problem).opacity() > 8 - std::log(tolerance);
}

WatsonShare choose_watson_share(const Problem& problem, double tolerance, const SeriesRoute& series,
                                const WatsonRoute& watson, const WatsonOffer& offer) {
  const Batch& batch = offer.batch;
  const std::span<const Placement> placements = offer.placements;
  const double setup_share = offer.setup_share;
  const bool series_failed = !offer.goals.empty();
  const TunedCylinder& body = problem.body;
  const Shadow& shadow = watson.shadow();
  const double decay =
      creeping_height(body.size(), 1) * (problem.polarisation == Polarisation::ez ? 1 : 0.7);
  const double margin = shadow.log_full_strength() + 4 - std::log(tolerance);
  // The loss at which the rounding of the series reaches the tolerance.
  const double cancellation_limit = std::log(tolerance / (roundoff * 100 * body.size()));
  const double weight = batch.with_gradient ? 1.7 : 1;
  const auto serves = [&](const Observer& observer, std::size_t region, double depth) {
    const double absorbed =
        region > 0 ? body.argument(region, body.radii[region - 1] - observer.rho).imag() : 0;
    // Far below the floor the series has digits to spare, and deep cells are many.
    return absorbed < 45 && observer.rho > 0.6 * body.radii.front() &&
           shadow.through_core(observer, region) > margin + decay * depth + absorbed;
  };

  const auto reach = [&](std::size_t k, double depth) {
    return series_failed ? watson.depth_for_goal(depth, offer.goals[k]) : depth;
  };

  // The stride is odd, so that it does not fall in step with the rows of a grid.
  const std::size_t stride =
      batch.chosen.size() / (sample_points + batch.chosen.size() / sample_points) | 1;
  std::array<Tally, levels> tallies;
  double sampled = 0;
  for (std::size_t k = 0; k < batch.chosen.size(); k += stride) {
    const Observer& observer = batch.observers[batch.chosen[k]];
    const std::size_t region = placements[batch.chosen[k]].region;
    const double depth = shadow.depth(observer);
    const std::size_t level = watson.level_for(reach(k, depth));
    sampled += static_cast<double>(stride);
    if (level == levels || !serves(observer, region, depth)) {
      continue;
    }
    const auto orders = static_cast<double>(series.orders(observer, region));
    const bool cancels = series_failed || decay * depth > cancellation_limit;
    const double series_time =
        (series_per_point + series_per_order * orders * (region > 0 ? 2 : 1)) *
        (cancels ? 1 + extended_factor : 1);
    const double watson_time =
        watson_per_point + watson_per_pole * static_cast<double>(pole_counts[level]);
    const double z = body.argument(region, observer.rho).real();
    const std::size_t side = region > 0 ? 1 : 0;
    Tally& tally = tallies[level];
    tally.saving += static_cast<double>(stride) * weight * (series_time - watson_time);
    tally.points += static_cast<double>(stride);
    tally.most_orders = std::max(tally.most_orders, orders);
    tally.most_extended_orders = std::max(tally.most_extended_orders, cancels ? orders : 0);
    tally.nearest[side] = std::min(tally.nearest[side], z);
    tally.farthest[side] = std::max(tally.farthest[side], z);
  }

  WatsonShare share;
  double best = 0;
  Tally total;
  for (std::size_t level = 0; level < levels; ++level) {
    total.merge(tallies[level]);
    const bool serves_all = total.points == sampled;
    const double tables =
        table_per_order * static_cast<double>(body.radii.size()) *
        (extended_factor * total.most_extended_orders + (serves_all ? total.most_orders : 0));
    const double gain =
        total.saving + tables * setup_share - setup_time(body, level, total, setup_share);
    if (gain > best) {
      best = gain;
      share.level = level;
    }
  }
  if (best == 0) {
    return share;
  }

  // Each point is written to both lists and counted in one, which spares a branch on its angle.
  share.points.resize(batch.chosen.size());
  share.others.resize(batch.chosen.size());
  const double least_depth = watson.least_depth(share.level);
  std::size_t taken = 0;
  Observer in_line{-1, 0, 0};  // with the source, at the radius that neighbours often share
  double least = 0;
  for (std::size_t k = 0; k < batch.chosen.size(); ++k) {
    const Index i = batch.chosen[k];
    if (batch.observers[i].rho != in_line.rho) {
      in_line.rho = batch.observers[i].rho;
      least = shadow.depth(in_line);
    }
    const double depth = least + batch.observers[i].angle;
    share.points[taken] = share.others[k - taken] = i;
    taken += static_cast<std::size_t>(reach(k, depth) >= least_depth) &
             static_cast<std::size_t>(serves(batch.observers[i], placements[i].region, depth));
  }
  share.points.resize(taken);
  share.others.resize(batch.chosen.size() - taken);
  return share;
}

}  // namespace creepwave
