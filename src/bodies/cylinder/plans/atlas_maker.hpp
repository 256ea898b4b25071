#pragma once

#include <cstddef>
#include <functional>
#include <optional>

#include "bodies/cylinder/plans/atlas.hpp"
#include "bodies/cylinder/plans/point_solver.hpp"

namespace creepwave {

/// Whether a batch may repay an atlas, before its points are seen.
bool may_repay_atlas(const Options& options, std::size_t points);

/// The options for the solver of an atlas's samples.
Options sampling_options(Options options);

/// Surveys a batch, and fits patches from coarse to fine while its points repay them. Nothing if
/// none does. The survey refuses a bad point that it meets.
std::optional<Atlas> make_atlas(const PointSolver& sampler, const Options& options,
                                std::size_t points,
                                const std::function<Point(std::size_t)>& point_at);

}  // namespace creepwave
