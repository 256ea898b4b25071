#include "bodies/cylinder/plans/batch_survey.hpp"

#include <algorithm>
#include <optional>

#include "numeric/parallel.hpp"

namespace creepwave {
namespace {

/// The radians of phase across a patch that 12 Chebyshev terms follow to about 8 digits.
constexpr double dense_phase = 3.2;
constexpr std::size_t most_surveyed = 1 << 13;
constexpr double most_sheet_cells = 1 << 18;

/// The widths of a patch that follows any wave of a region. A body far smaller than a wavelength
/// sets them by its own size.
std::array<double, 2> dense_widths(const Problem& problem, std::size_t region) {
  const TunedCylinder& body = problem.body;
  const double radius = body.radii.front();
  const double wavenumber = modulus(body.argument(region, 1));
  // Outside, the source's own wave has orders up to k0 rho'. Inside, few rays run along phi.
  const double reach = problem.site ? problem.site->rho : 3 * radius;
  const double orders = region > 0 ? std::max(body.size(), wavenumber * body.radii[region - 1] / 2)
                                   : body.wavenumber * std::clamp(reach, radius, 3 * radius);
  return {std::min(dense_phase / wavenumber, 0.3 * radius),
          std::min(dense_phase / orders, pi / 12)};
}

/// `seen` are in `region`, and stand for `points`.
std::optional<Sheet> sheet_over(const Problem& problem, std::size_t region,
                                std::span<const Observer> seen, double points) {
  const TunedCylinder& body = problem.body;
  std::array<double, 2> low{HUGE_VAL, HUGE_VAL};
  std::array<double, 2> high{0, 0};
  for (const Observer& at : seen) {
    low = {std::min(low[0], at.rho), std::min(low[1], at.angle)};
    high = {std::max(high[0], at.rho), std::max(high[1], at.angle)};
  }
  // The far edges are open, so pi needs a hair more. The outer interface is in the next region.
  const double slack = interface_rounding * body.radii.front();
  const std::array<double, 2> least{region < body.core_region() ? body.radii[region] : 0, 0};
  const std::array<double, 2> most{region > 0 ? body.radii[region - 1] - 3 * slack : HUGE_VAL,
                                   pi + 1e-15};
  const std::array<double, 2> dense = dense_widths(problem, region);
  std::array<double, 2> tiles{};
  Sheet sheet;
  sheet.region = region;
  sheet.interface = least[0];
  sheet.slack = least[0] > 0 ? slack : 0;
  for (std::size_t d = 0; d < 2; ++d) {
    // The survey misses the outermost points.
    const double margin = (high[d] - low[d]) / std::sqrt(static_cast<double>(seen.size()) + 16) +
                          std::min(dense[d], most[d] - least[d]) / 64;
    sheet.origin[d] = std::max(least[d], low[d] - margin);
    high[d] = std::min(most[d], high[d] + (d == 0 && region == 0 ? margin / 4 : margin));
    tiles[d] = std::ceil((high[d] - sheet.origin[d]) / dense[d]);
  }
  // Cells are halves of dense tiles, and halves of those, or else too few for any to be dense.
  const double room = std::min(points / 4, most_sheet_cells);
  double fineness = 64;
  const auto cells = [&](std::size_t d) { return std::ceil(tiles[d] * fineness); };
  if (seen.empty() || !(high[0] > sheet.origin[0] && tiles[0] * tiles[1] < 1e18)) {
    return std::nullopt;
  }
  while (cells(0) * cells(1) > std::max(room, 1.0)) {
    fineness /= 2;
  }
  for (std::size_t d = 0; d < 2; ++d) {
    sheet.cells[d] = static_cast<std::uint32_t>(cells(d));
    sheet.cells_per_unit[d] = cells(d) / (high[d] - sheet.origin[d]);
  }
  sheet.dense_cells = static_cast<std::uint32_t>(fineness);
  return sheet;
}

}  // namespace

BatchSurvey survey_batch(const PointSolver& solver, int threads, std::size_t points,
                         const std::function<Point(std::size_t)>& point_at) {
  const Problem& problem = solver.problem();
  const std::size_t count = std::clamp<std::size_t>(points / 32, 1, most_surveyed);
  std::vector<Point> sample(count);
  constexpr std::size_t job_points = 1024;
  for_each_job((count + job_points - 1) / job_points, threads, [&](std::size_t job) {
    for (std::uint64_t k = job * job_points; k < std::min(count, (job + 1) * job_points); ++k) {
      // One from each stretch, at a scrambled place that falls in step with no grid's rows.
      sample[k] = point_at(k * points / count + (k * 0x9E3779B97F4A7C15 >> 33) % (points / count));
    }
  });
  solver.frame().check(sample);

  const std::size_t regions = problem.body.core_region() + 1;
  std::vector<std::vector<Observer>> located(regions);
  const Frame& frame = solver.frame();
  for (const Point& point : sample) {
    Observer observer{};
    const Placement placement = frame.place(point, observer);
    if (placement.needs_method() &&
        std::abs(point.phi) + std::abs(frame.source_phi()) < most_patch_phi) {
      located[placement.region].push_back(observer);
    }
  }
  BatchSurvey survey;
  survey.weight = static_cast<double>(points) / static_cast<double>(count);
  for (std::size_t region = 0; region < regions; ++region) {
    const std::vector<Observer>& own = located[region];
    std::optional<Sheet> sheet =
        sheet_over(problem, region, own, survey.weight * static_cast<double>(own.size()));
    if (!sheet) {
      continue;
    }
    sheet->scale = frame.scale(region);
    const auto cell = [&](std::size_t d, double place) {
      return static_cast<std::uint32_t>(
          std::max(0.0, (place - sheet->origin[d]) * sheet->cells_per_unit[d]));
    };
    std::vector<SurveyedCell>& seen = survey.seen.emplace_back();
    for (const Observer& at : own) {
      seen.push_back({cell(0, at.rho), cell(1, at.angle)});
    }
    survey.sheets.push_back(*sheet);
  }
  return survey;
}

}  // namespace creepwave
