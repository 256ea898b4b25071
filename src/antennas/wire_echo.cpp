#include "antennas/wire_echo.hpp"

#include <fmt/format.h>

#include "bodies/cylinder/methods/quadrature/scattered_matrix.hpp"
#include "bodies/cylinder/plans/quadrature_plan.hpp"
#include "numeric/constants.hpp"
#include "text/number.hpp"

namespace creepwave {
namespace {

constexpr double most_echo_seconds = 60;

/// Nodes that are s apart hold a wave of q = 2 pi / s. From an image at distance d, each gets back
/// up to q^2 K0(q d) / (pi s). The factor of 2 is a margin for neighbouring wires.
ComplexMatrix echo_of_ripple(const TunedCylinder& body, const WirePanels& panels,
                             std::span<const CurrentElement> elements) {
  double loss = 0;
  for (std::size_t r = 1; r < body.field_regions(); ++r) {
    loss += std::arg(body.media[r].permittivity) + std::arg(body.media[r].permeability);
  }
  const std::vector<double> lengths = panels.lengths();
  ComplexMatrix fields = ComplexMatrix::Zero(panels.size(), panels.size());
  for (std::size_t n = 0; n < lengths.size(); ++n) {
    const double rho = elements[n].site.rho;
    const double surface = body.radii.front();
    const double fall = 2 * pi / lengths[n] * (rho - surface * surface / rho);
    const double q = 2 * pi / (body.wavenumber * lengths[n]);
    const auto node = static_cast<Eigen::Index>(n);
    fields(node, node) = Complex(std::min(1.0, loss), 1) * (q * q * q / (pi * pi)) *
                         std::sqrt(pi / (2 * fall)) * std::exp(-fall);
  }
  return between_moments(panels, panels, fields);
}

}  // namespace

EchoEffort::EchoEffort(double tolerance)
    : quadrature(quadrature_step + 2 - std::log(tolerance)),
      panels(panel_log_accuracy(tolerance)) {}

std::shared_ptr<const WirePanels> echo_panels(const PlacedWires& wires, double wavenumber,
                                              double log_accuracy) {
  // The echo is singular only at the wires' image.
  return std::make_shared<const WirePanels>(
      wires.structure(), wavenumber, log_accuracy,
      [&](Vector3 point) { return wires.height_of(point) + wires.least_height(); });
}

ComplexMatrix between_moments(const WirePanels& rows, const WirePanels& columns,
                              const ComplexMatrix& fields) {
  return -rows.analysed(columns.analysed(fields).transpose()).transpose();
}

bool echo_is_in_reach(const CylinderWaves& waves, const PlacedWires& wires,
                      const WirePanels& panels, double log_accuracy) {
  const std::vector<CurrentElement> elements = wires.elements(panels);
  return scattering_seconds(
             plan_quadrature(waves, reach_between(waves.body(), elements, elements), log_accuracy),
             elements, elements) < most_echo_seconds;
}

WireEcho find_echo(const CylinderWaves& waves, const PlacedWires& wires,
                   std::shared_ptr<const WirePanels> panels, double log_accuracy, int threads) {
  const std::vector<CurrentElement> elements = wires.elements(*panels);
  const QuadratureReach reach = reach_between(waves.body(), elements, elements);
  const auto echo_to = [&](double own_log_accuracy) {
    const SpectralQuadrature quadrature = plan_quadrature(waves, reach, own_log_accuracy);
    if (!(scattering_seconds(quadrature, elements, elements) < most_echo_seconds)) {
      throw InputError(fmt::format(
          waves.safe_depth() == 0
              ? fmt::runtime("at {} the body guides a backward wave without loss, so the wires' "
                             "impedance is not defined; give it some loss")
              : fmt::runtime("at {} the wires are too large for their height, or for this body: "
                             "their echo would take over a minute; raise them"),
          text::format_frequency(waves.body().frequency)));
    }
    const std::vector<Complex> fields = scattered_matrix(quadrature, elements, elements, threads);
    return between_moments(
        *panels, *panels,
        Eigen::Map<const ComplexMatrix>(fields.data(), panels->size(), panels->size()));
  };
  ComplexMatrix fine = echo_to(log_accuracy);
  ComplexMatrix error_bound = fine - echo_to(log_accuracy - quadrature_step);
  ComplexMatrix ripple = echo_of_ripple(waves.body(), *panels, elements);
  return {std::move(panels), std::move(fine), {std::move(error_bound)}, std::move(ripple)};
}

}  // namespace creepwave
