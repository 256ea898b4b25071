#include "antennas/wire_echo.hpp"

#include <fmt/format.h>

#include "methods/lattice/echo_matrix.hpp"
#include "solver/lattice_plan.hpp"
#include "text/number.hpp"

namespace creepwave {
namespace {

constexpr double most_echo_seconds = 60;

}  // namespace

/// A smooth current's moments fall too, so the panels need only half of the nepers.
EchoEffort::EchoEffort(double tolerance)
    : lattice(lattice_step + 2 - std::log(tolerance)), panels(1 - std::log(tolerance) / 2) {}

std::shared_ptr<const WirePanels> echo_panels(const PlacedWires& wires, double wavenumber,
                                              double nepers) {
  // The echo is singular only at the wires' image.
  return std::make_shared<const WirePanels>(
      wires.structure(), wavenumber, nepers,
      [&](Vector3 point) { return wires.height_of(point) + wires.least_height(); });
}

ComplexMatrix between_moments(const WirePanels& rows, const WirePanels& columns,
                              const ComplexMatrix& fields) {
  return -rows.analysed(columns.analysed(fields).transpose()).transpose();
}

bool echo_is_in_reach(const DipoleBody& waves, const PlacedWires& wires, const WirePanels& panels,
                      double nepers) {
  const std::vector<CurrentElement> elements = wires.elements(panels);
  return echo_seconds(plan_lattice(waves, reach_between(waves.body(), elements, elements), nepers),
                      elements, elements) < most_echo_seconds;
}

WireEcho find_echo(const DipoleBody& waves, const PlacedWires& wires,
                   std::shared_ptr<const WirePanels> panels, double nepers, int threads) {
  const std::vector<CurrentElement> elements = wires.elements(*panels);
  const LatticeReach reach = reach_between(waves.body(), elements, elements);
  const auto echo_to = [&](double own_nepers) {
    const ModeLattice lattice = plan_lattice(waves, reach, own_nepers);
    if (!(echo_seconds(lattice, elements, elements) < most_echo_seconds)) {
      throw InputError(fmt::format(
          waves.safe_depth() == 0
              ? fmt::runtime("at {} the body guides a backward wave without loss, so the wires' "
                             "impedance is not defined; give it some loss")
              : fmt::runtime("at {} the wires are too large for their height, or for this body: "
                             "their echo would take over a minute; raise them"),
          text::format_frequency(waves.body().frequency)));
    }
    const std::vector<Complex> fields = echo_matrix(lattice, elements, elements, threads);
    return between_moments(
        *panels, *panels,
        Eigen::Map<const ComplexMatrix>(fields.data(), panels->size(), panels->size()));
  };
  ComplexMatrix fine = echo_to(nepers);
  ComplexMatrix doubt = fine - echo_to(nepers - lattice_step);
  return {std::move(panels), std::move(fine), {std::move(doubt)}};
}

}  // namespace creepwave
