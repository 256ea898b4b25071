#include "antennas/driven_antenna.hpp"

#include "antennas/point_port.hpp"
#include "antennas/wire_solver.hpp"
#include "bodies/cylinder/plans/frame.hpp"

namespace creepwave {
namespace {

DrivenAntenna drive_point(const Cylinder& body, const Antenna& antenna, double frequency,
                          const Options& options) {
  const DipoleSolver solver(body, frequency,
                            {.tolerance = options.tolerance, .threads = options.threads});
  const PointPort port = solve_point_port(solver, antenna, options.tolerance);
  return {.place = antenna.dipole.position,
          .currents = {port.dipole.kind,
                       {{port.dipole.site, 0, 0, port.dipole.direction}},
                       {port.feed.moment / std::sqrt(port.resistance)}},
          .change = {},
          .scale_error = port.rel_err / 2,
          .capsule_radius = port.dipole.site.region > 0 ? antenna.capsule_radius : 0};
}

}  // namespace

DrivenAntenna drive_wires(const PlacedWires& wires, const WireSolution& solution,
                          const WirePanels& panels) {
  auto [moments, change] =
      currents_at_nodes(solution, panels, solution.wavenumber * panels.moments(*solution.mesh));
  return {.place = wires.position(),
          .currents = {DipoleKind::electric, wires.elements(panels), std::move(moments)},
          .change = std::move(change),
          .scale_error = solution.error.real / 2 + panels.ripple(),
          .change_size = solution.change_size,
          .ohmic_share = solution.ohmic_resistance / solution.impedance.real()};
}

DrivenAntenna drive_antenna(const Cylinder& body, const AnyAntenna& antenna, double frequency,
                            const Options& options) {
  check_options(options);
  if (const auto* point = std::get_if<Antenna>(&antenna)) {
    return drive_point(body, *point, frequency, options);
  }
  const PlacedWires wires(body, std::get<WireAntenna>(antenna));
  const CylinderWaves waves(body, frequency);
  static_cast<void>(wires.check(waves.body()));
  const double wavenumber = waves.body().wavenumber;
  // Both errors are a quarter of ImpedanceError::worst, or less.
  const double tolerance = std::min(1e-2, 2 * options.tolerance);
  const SolvedWires solved =
      solve_wires(waves, wires, first_mesh(wires, wavenumber, tolerance, options.threads),
                  tolerance, options.threads);
  const WirePanels panels(wires.structure(), wavenumber, panel_log_accuracy(options.tolerance),
                          [&](Vector3 point) { return wires.height_of(point); });
  return drive_wires(wires, solved.solution, panels);
}

Point3 position_of(const AnyAntenna& antenna) {
  const auto* point = std::get_if<Antenna>(&antenna);
  return point != nullptr ? point->dipole.position : std::get<WireAntenna>(antenna).position;
}

AnyAntenna moved(AnyAntenna antenna, Point3 place) {
  auto* point = std::get_if<Antenna>(&antenna);
  (point != nullptr ? point->dipole.position : std::get<WireAntenna>(antenna).position) = place;
  return antenna;
}

std::vector<std::string> validate_antenna(const Cylinder& body, const AnyAntenna& antenna,
                                          double frequency) {
  if (const auto* point = std::get_if<Antenna>(&antenna)) {
    const DipoleSolver solver(body, frequency, {});
    static_cast<void>(feed_of(solver.body(), solver.place(point->dipole).site, *point));
    return {};
  }
  return PlacedWires(body, std::get<WireAntenna>(antenna)).check(TunedCylinder(body, frequency));
}

}  // namespace creepwave
