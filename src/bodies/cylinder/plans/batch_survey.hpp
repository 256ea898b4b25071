#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "bodies/cylinder/methods/patches/sheet.hpp"
#include "bodies/cylinder/plans/point_solver.hpp"

namespace creepwave {

using SurveyedCell = std::array<std::uint32_t, 2>;

/// Where a batch's points lie, from a sample of them.
struct BatchSurvey {
  /// For each region that has points, its sheet and the cells of those that were seen.
  std::vector<Sheet> sheets;
  std::vector<std::vector<SurveyedCell>> seen;
  /// How many points each that was seen stands for.
  double weight = 0;
};

BatchSurvey survey_batch(const PointSolver& solver, int threads, std::size_t points,
                         const std::function<Point(std::size_t)>& point_at);

}  // namespace creepwave
