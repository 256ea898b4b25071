#include "antennas/wire_solver.hpp"

#include "bodies/cylinder/plans/quadrature_plan.hpp"

namespace creepwave {

std::shared_ptr<const WireMesh> first_mesh(const PlacedWires& wires, double wavenumber,
                                           double tolerance, int threads, double longest) {
  constexpr double most_cell_phase = 1.2;
  return std::make_shared<const WireMesh>(
      wires.structure(),
      std::max(wires.length() / 200, std::min(longest, most_cell_phase / wavenumber)),
      std::max(tolerance, 1e-5), threads);
}

SolvedWires solve_wires(const CylinderWaves& waves, const PlacedWires& wires,
                        std::shared_ptr<const WireMesh> mesh, double tolerance, int threads) {
  constexpr int most_attempts = 5;
  tolerance = std::max(tolerance, kernel_rule_error);
  const TunedCylinder& body = waves.body();
  EchoEffort effort(tolerance);
  auto panels = echo_panels(wires, body.wavenumber, effort.panels);
  for (int attempt = 1;; ++attempt) {
    const WireEcho scattered = find_echo(waves, wires, panels, effort.quadrature, threads);
    SolvedWires found{
        solve_on_mesh(std::move(mesh), body.frequency, &scattered, mesh_share * tolerance, threads),
        panels, effort};
    const auto shortfall = [&](const ImpedanceError& error) {
      const double excess = error.worst() / (echo_share * tolerance);
      return excess > 1 ? 1 + std::min(8.0, std::log(excess)) : 0;
    };
    const double quadrature = std::min(most_lattice_log_accuracy - effort.quadrature,
                                       shortfall(found.solution.echo_errors[0]));
    const double along = shortfall(found.solution.panel_error);
    if (found.solution.error.worst() <= tolerance || quadrature + along <= 0 ||
        attempt == most_attempts) {
      return found;
    }
    effort.quadrature += quadrature;
    effort.panels += 0.8 * along;
    panels = echo_panels(wires, body.wavenumber, effort.panels);
    if (!echo_is_in_reach(waves, wires, *panels, effort.quadrature)) {
      return found;
    }
    mesh = found.solution.mesh;
  }
}

std::array<std::vector<Complex>, 2> currents_at_nodes(const WireSolution& solution,
                                                      const WirePanels& panels,
                                                      const RealMatrix& moments) {
  const double unit = 1 / std::sqrt(solution.impedance.real());
  const ComplexColumn own = unit * applied(moments, solution.current);
  return {panels.at_nodes(own),
          panels.at_nodes(unit * applied(moments, solution.change) + panels.tail_of(own))};
}

}  // namespace creepwave
