#include <algorithm>
#include <cmath>

#include "creepwave/exposure.hpp"
#include "network/drive.hpp"
#include "network/power_budget.hpp"
#include "numeric/constants.hpp"

namespace creepwave {
namespace {

/// Smaller shares have their errors measured against this.
constexpr double least_power_share = 1e-3;

/// With the size of the first moment.
struct DrivenPower : AntennaPower {
  double moment = 0;
};

DrivenPower power_of(const BodyResponse& body, const SolvedArray& solved, double tolerance) {
  const auto driven = [&](const DistanceFrom& distance) {
    return std::move(
        as_point_currents(solved, solved.own_drive(), std::max(1e-12, tolerance / 3), distance)
            .front());
  };
  const DrivenArray far = driven(from_afar(body.shape()));
  const PowerShares budget(body, driven(for_powers(body)), far, tolerance, least_power_share);
  DrivenPower found{{}, std::abs(far.antennas.front().moments.front())};
  const auto counted = [&](const PowerShare& share) {
    found.rel_err =
        std::max(found.rel_err,
                 or_unknown(share.error / std::max(least_power_share, share.value - share.error)));
    return share.value;
  };
  std::ranges::transform(budget.absorbed, std::back_inserter(found.absorbed), counted);
  found.ohmic = counted(budget.ohmic);
  found.radiated = counted(budget.radiated);
  return found;
}

WithWarnings<DrivenPower> budget_of(const AnyBody& body, const AntennaArray& array,
                                    double frequency, const Options& options) {
  check_options(options, array.antennas());
  std::vector<ModelWarning> warnings = validate_antenna(body, array, frequency);
  const auto response = shape_of(body).response(frequency, without_method(options));
  const ArrayDriver driver(*response, array, options.tolerance / 3);
  const DrivenPower found = meet_tolerance(options.tolerance, {1e-12}, [&](double own) {
    return power_of(*response, driver.solve(std::max(1e-12, own / 3)), own);
  });
  double rest = 1 - found.ohmic - found.radiated;
  for (const double absorbed : found.absorbed) {
    rest -= absorbed;
  }
  if (rest > 2 * std::max(found.rel_err, options.tolerance)) {
    warnings.emplace_back(
        ModelWarning::Subject::values, "guided",
        "the powers add up to less than the power accepted; a body with no loss guides the rest");
  }
  return {found, std::move(warnings)};
}

}  // namespace

WithWarnings<AntennaPower> antenna_power(const AnyBody& body, const PlacedAntenna& antenna,
                                         double frequency, const Options& options) {
  return antenna_power(body, AntennaArray({antenna}), frequency, options);
}

WithWarnings<AntennaPower> antenna_power(const AnyBody& body, const AntennaArray& array,
                                         double frequency, const Options& options) {
  auto [power, warnings] = budget_of(body, array, frequency, options);
  return {std::move(static_cast<AntennaPower&>(power)), std::move(warnings)};
}

WithWarnings<AntennaPower> dipole_power(const AnyBody& body, const Dipole& dipole, double frequency,
                                        const Options& options) {
  auto [power, warnings] = budget_of(body, AntennaArray({Antenna{dipole}}), frequency, options);
  const double wavenumber = 2 * pi * frequency / speed_of_light;
  const double accepted =
      std::norm(dipole.strength * wavenumber / power.moment) / 2 *
      (dipole.kind == DipoleKind::electric ? vacuum_impedance : 1 / vacuum_impedance);
  for (double& absorbed : power.absorbed) {
    absorbed *= accepted;
  }
  power.radiated *= accepted;
  return {std::move(static_cast<AntennaPower&>(power)), std::move(warnings)};
}

}  // namespace creepwave
