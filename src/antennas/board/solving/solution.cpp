#include "antennas/board/solving/solution.hpp"

#include "antennas/board/solving/indicators.hpp"
#include "antennas/board/solving/reduction.hpp"
#include "numeric/parallel.hpp"

namespace creepwave::board {
namespace {

/// Chebyshev's coefficients of cos(k R) are Bessel's functions, which fall fast past their order.
void add_smooth_parts(const Equations& equations, const RealMatrix& states,
                      ReducedEquations& reduced) {
  const auto degree =
      static_cast<std::size_t>(3.5 + 0.55 * equations.highest * equations.layout.box().diagonal());
  const ChebyshevBand squares = ReducedEquations::squares_up_to(equations.highest, degree);
  reduced.smooth.resize(degree + 1);
  for_each_job(degree + 1, equations.threads, [&](std::size_t node) {
    const double k = std::sqrt(squares.nodes()[node]);
    reduced.smooth[node] =
        equations.smooth_part(states, k, equations.grid.kernel(k, equations.threads));
  });
}

}  // namespace

Solution solution_of(const Layout& layout, double highest, MeshPlan plan, int threads) {
  const Unknowns unknowns(*plan.surface, plan.orders);
  const std::vector<SmoothFields> smooth = plan.smooth_fields();
  const Equations equations(layout, unknowns, smooth, highest, threads);
  const OuterFields outer(equations, plan.detail);
  StateSpan span = span_of_states(equations, Grade::fine, outer);
  Solution found{.plan = std::move(plan),
                 .fine = span.states.cols(),
                 .finest = span.finest,
                 .shortfall = span.shortfall,
                 .grid_error = equations.grid.error_at(highest)};
  {
    const StateSpan coarse = span_of_states(equations, Grade::coarse, outer);
    span.states.conservativeResize(Eigen::NoChange, found.fine + coarse.states.cols());
    span.states.rightCols(coarse.states.cols()) = coarse.states;
    span.mixture.conservativeResize(span.states.cols());
    span.mixture.tail(coarse.states.cols()) = coarse.mixture;
  }
  const RealMatrix& states = span.states;
  found.equations = equations.reduced(states);
  add_smooth_parts(equations, states, found.equations);
  found.finer =
      finer_plan(layout, highest, found.plan,
                 indicators_of(equations, states, found.fine, found.equations, span.mixture));
  const StateRows& rows = equations.rows;
  found.currents = states.topRows(unknowns.currents());
  found.finest_fields = equations.finest_fields(states.leftCols(found.fine));
  found.charges = rows.charges.of(states);
  found.flow_charges = rows.flow_charges.of(states);
  for (std::size_t m = 0; m < smooth.size(); ++m) {
    const RealMatrix& sums = equations.media[m].sums;
    found.media.push_back(
        {real_product(sums, rows.media[m].smooth.of(states)),
         real_product(sums, rows.media[m].flows.of(states)),
         outward_signs(unknowns, smooth[m].medium).asDiagonal() * rows.media[m].inner.of(states)});
  }
  return found;
}

/// A solenoid's reaction with the gradient of a potential is its flux times that potential.
RealMatrix reactions_with(const Solution& solution, const Box& box,
                          std::span<const Solenoid> fields, int threads) {
  constexpr std::size_t most_at_once = 1536;  // bounds the memory
  const Surface& surface = *solution.plan.surface;
  const Unknowns unknowns(surface, solution.plan.orders);
  const std::vector<SmoothFields> smooth = solution.plan.smooth_fields();
  RealMatrix inner =
      RealMatrix::Zero(smooth.empty() ? 0 : unknowns.charges(), solution.currents.cols());
  for (const Solution::Medium& medium : solution.media) {
    inner += medium.inner;
  }
  RealMatrix found(std::ssize(fields), inner.cols());
  for (std::size_t first = 0; first < fields.size(); first += most_at_once) {
    const auto own = fields.subspan(first, std::min(most_at_once, fields.size() - first));
    auto rows = found.middleRows(static_cast<Index>(first), std::ssize(own));
    const auto [currents, fluxes] =
        solenoid_moments(unknowns, box, own, true, !smooth.empty(), threads);
    rows =
        real_product(currents, solution.currents, threads) - real_product(fluxes, inner, threads);
    for (std::size_t m = 0; m < smooth.size(); ++m) {
      const VolumeRule rule = smooth[m].rule(surface, box, highest_degrees(own));
      const std::array sources = solenoids_at(smooth[m].box, smooth[m].fields, rule.nodes);
      const std::array tests = solenoids_at(box, own, rule.nodes);
      RealMatrix between = RealMatrix::Zero(sources[0].cols(), rows.rows());
      for (std::size_t axis = 0; axis < 3; ++axis) {
        between += inner_products(RealMatrix(rule.volumes.asDiagonal() * sources[axis]),
                                  tests[axis], threads);
      }
      rows += inner_products(between, solution.media[m].smooth, threads);
    }
  }
  return found;
}

}  // namespace creepwave::board
