#include "bodies/cylinder/plans/watson_route.hpp"

#include "bodies/cylinder/plans/groups.hpp"

namespace creepwave {
namespace {

/// Terms, over all the cells that are kept.
constexpr std::size_t cell_capacity = 100000;
/// A cell's key holds the region, then its index.
constexpr int index_shift = 8;

}  // namespace

WatsonRoute::WatsonRoute(const Problem& problem, double tolerance, std::size_t pole_budget)
    : problem_(problem),
      tolerance_(tolerance),
      pole_budget_(pole_budget),
      shadow_(problem),
      // The 6 and the 2 only choose how many poles to try first; each sum bounds its own error.
      log_accuracy_((problem.body.radii.size() > 1 ? shadow_.log_full_strength() + 6 : 2) -
                    std::log(tolerance)),
      first_height_(creeping_height(problem.body.size(), 1)),
      series_(pole_counts.size()),
      cells_(cell_capacity) {
  for (std::size_t level = 0; level < pole_counts.size(); ++level) {
    least_depths_[level] = log_accuracy_ / (height(level) - first_height_);
  }
}

double WatsonRoute::depth_for_goal(double depth, double goal) const {
  const double needed = shadow_.log_full_strength() + 0.5 - std::log(goal) - first_height_ * depth;
  return problem_.body.radii.size() > 1
             ? depth * log_accuracy_ / std::max(log_accuracy_ / 2, needed)
             : depth;
}

double WatsonRoute::height(std::size_t level) const {
  return creeping_height(problem_.body.size(), static_cast<double>(pole_counts[level]));
}

std::shared_ptr<const ResidueSeries> WatsonRoute::series(std::size_t level) const {
  return series_.get(level, 1, [&] {
    const bool layered = problem_.body.radii.size() > 1;
    return ResidueSeries(problem_,
                         find_poles(problem_.body, problem_.polarisation, pole_counts[level],
                                    layered ? height(level) : 0, pole_budget_));
  });
}

void WatsonRoute::evaluate(std::size_t level, const Batch& batch,
                           std::span<const Placement> placements) const {
  const std::shared_ptr<const ResidueSeries> residues = series(level);
  std::vector<double> cells_per_metre(problem_.body.field_regions());
  for (std::size_t region = 0; region < cells_per_metre.size(); ++region) {
    cells_per_metre[region] = 1 / residues->cell_width(region);
  }
  const Groups groups(batch.chosen, [&](Index i) {
    const std::size_t region = placements[i].region;
    const auto index =
        static_cast<std::int64_t>(std::min(batch.observers[i].rho * cells_per_metre[region],
                                           static_cast<double>(ResidueSeries::most_cells)));
    return region | static_cast<std::uint64_t>(index) << index_shift;
  });
  for (const Groups::Group& group : groups) {
    const auto cell = cells_.get({level, group.key}, residues->size() + 1, [&] {
      return residues->cell(group.key & ((1U << index_shift) - 1), group.key >> index_shift,
                            tolerance_ / 1000);
    });
    // The remainder takes a quarter of the tolerance, and the polynomials a thousandth for each
    // pole.
    sum_residues(*cell, tolerance_ / 4,
                 {batch.observers, group.members, batch.fields, batch.with_gradient});
  }
}

void WatsonRoute::add_omitted(std::size_t level, const Batch& batch,
                              std::span<const Placement> placements) const {
  const std::shared_ptr<const ResidueSeries> residues = series(level);
  const double reached = residues->height();
  const bool search_finished = residues->size() >= pole_counts[level] &&
                               (problem_.body.radii.size() == 1 || reached >= height(level));
  const TunedCylinder& body = problem_.body;
  for (const Index i : batch.chosen) {
    const std::size_t region = placements[i].region;
    const double omitted = shadow_.omitted(batch.observers[i], region, reached);
    UnitField& field = batch.fields[i];
    const bool wants_more = body.radii.size() > 1 ? omitted > field.value_error : field.truncated;
    field.truncated = wants_more && search_finished;
    field.value_error += omitted;
    if (batch.with_gradient) {
      // What is omitted varies no faster than a wave in this medium or in air, or than the body
      // curves; 2 is a margin that the soak tests.
      field.gradient_error +=
          omitted * 2 * (modulus(body.media[region].index) + 1 + 1 / body.size());
    }
  }
}

}  // namespace creepwave
