#include <algorithm>

#include "bodies/tissue.hpp"
#include "creepwave/transfer.hpp"
#include "links/best_transfer.hpp"
#include "links/two_port.hpp"
#include "network/solved_array.hpp"
#include "numeric/constants.hpp"

namespace creepwave {
namespace {

/// Of the tolerance. The map of the exposure has the rest.
constexpr double coil_drive_share = 0.4;

struct CoilDrive {
  std::vector<Complex> waves;
  double resistance;
  double efficiency;
  /// What it adds to the error of an exposure.
  double rel_err;
};

CoilDrive drive_of(const SolvedArray& solved, double frequency) {
  const ImpedanceMatrix& impedances = solved.circuit().impedances();
  if (impedances.ports() == 1) {
    const PortImpedance& own = impedances(0, 0);
    return {{}, vacuum_impedance * own.value.real(), 0, own.real_error / own.value.real()};
  }
  const BestTransfer best(impedances);
  const Link link = matched_link(impedances);
  // A density is quadratic in the currents, and is scaled by the resistance or by the efficiency.
  return {solved.waves_for(best.currents().values), best.terminations(frequency).source.resistance,
          link.path_gain,
          or_unknown(2 * best.ratio_error() + std::max(best.source_error(), 2 * link.rel_err))};
}

}  // namespace

WithWarnings<CoilExposure> coil_exposure(const AnyBody& body, const PlacedAntenna& tx,
                                         const std::optional<PlacedAntenna>& rx, double frequency,
                                         std::span<const ExposureQuantity> quantities,
                                         const Options& options) {
  check_options(options, std::array{tx, rx.value_or(tx)});
  check_transfer_end(tx, "transmitter");
  std::vector<PlacedAntenna> antennas{tx};
  if (rx) {
    check_transfer_end(antennas.emplace_back(*rx), "receiver");
  }
  if (std::ranges::any_of(quantities, is_incident)) {
    throw InputError(
        "an incident power density is for the power accepted in free space, so it takes no current "
        "and no receiver; give the power");
  }
  AntennaArray array(std::move(antennas));
  validate_exposure(body, array, frequency, quantities);
  const auto response = shape_of(body).response(frequency, without_method(options));
  const double tolerance = coil_drive_share * options.tolerance;
  const ArraySolver solver(shape_of(body), array, {.tolerance = (rx ? 0.25 : 1.5) * tolerance});
  const CoilDrive drive = meet_tolerance(tolerance, solver.retries(), [&](double own) {
    return drive_of(solver.solve(*response, tolerance / own), frequency);
  });
  if (rx) {
    array = array.driven(drive.waves);
  }
  const double rest =
      std::max({1e-12, options.tolerance - tolerance, options.tolerance - drive.rel_err});
  auto [peaks, warnings] = peak_exposure(body, array, frequency, quantities,
                                         {.tolerance = rest, .threads = options.threads});
  for (ExposurePeak& peak : peaks) {
    peak.value *= 1 - drive.efficiency;
    peak.rel_err += drive.rel_err;
  }
  return {{std::move(peaks), drive.resistance, drive.efficiency, drive.rel_err, std::move(array)},
          std::move(warnings)};
}

}  // namespace creepwave
