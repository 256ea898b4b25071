#include "analysis/link_end.hpp"

#include "analysis/link_solver.hpp"

namespace creepwave {

namespace {

/// The share of the tolerance of a link that each of its wire antennas gets.
constexpr double wire_link_share = 0.5;

}  // namespace

LinkEnd::LinkEnd(const Cylinder& body, const AnyAntenna& antenna,
                 std::span<const double> frequencies, const Options& options)
    : options_(options) {
  if (const auto* point = std::get_if<Antenna>(&antenna)) {
    point_ = *point;
    point_efficiencies_.resize(frequencies.size());
    return;
  }
  wires_.emplace(body, std::get<WireAntenna>(antenna));
  sweep_.emplace(body, *wires_, frequencies, wire_link_share * options.tolerance, options.threads);
  radiators_.resize(frequencies.size());
}

LinkEnd::Tuned LinkEnd::tune(const DipoleSolver& solver, std::size_t frequency,
                             bool with_efficiency) {
  if (point_) {
    const PointPort port = solve_point_port(solver, *point_, link_part_share * options_.tolerance);
    if (with_efficiency) {
      point_efficiencies_[frequency] =
          efficiency_of(solver, port, link_part_share * options_.tolerance);
    }
    return {port, std::nullopt};
  }
  SolvedWires solved = sweep_->solve(solver.body().frequency);
  if (with_efficiency) {
    radiators_[frequency] = {solved, solver.body().frequency};
  }
  return {std::nullopt, std::move(solved)};
}

LinkEnd::Tuned LinkEnd::retune(const DipoleSolver& solver, double tolerance, double longest) const {
  if (point_) {
    return {solve_point_port(solver, *point_, link_part_share * tolerance), std::nullopt};
  }
  tolerance *= wire_link_share;
  return {std::nullopt, solve_wires(solver.waves(), *wires_,
                                    first_mesh(*wires_, solver.body().wavenumber, tolerance,
                                               options_.threads, longest),
                                    tolerance, options_.threads)};
}

std::vector<Efficiency> LinkEnd::efficiencies() const {
  return point_ ? point_efficiencies_ : sweep_->efficiencies(radiators_, options_.tolerance);
}

}  // namespace creepwave
