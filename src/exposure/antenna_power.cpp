// The power accepted comes from the antenna's echo, the layers' from the flux through their
// interfaces, and the radiated from the far field. So their balance is a check of all three.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "antennas/driven_antenna.hpp"
#include "antennas/point_port.hpp"
#include "bodies/cylinder/methods/quadrature/region_power.hpp"
#include "bodies/cylinder/methods/radiation/current_radiation.hpp"
#include "bodies/cylinder/plans/frame.hpp"
#include "bodies/cylinder/plans/quadrature_plan.hpp"
#include "creepwave/exposure.hpp"
#include "numeric/constants.hpp"
#include "text/number.hpp"

namespace creepwave {
namespace {

/// Smaller shares have their errors measured against this.
constexpr double least_power_share = 1e-3;

struct PowerShare {
  double value = 0;
  double error = 0;
};

class PowerBudget {
 public:
  PowerBudget(const DipoleSolver& solver, const AnyAntenna& antenna, const DrivenAntenna& driven,
              double tolerance)
      : solver_(solver),
        body_(solver.body()),
        driven_(driven),
        sets_{driven.currents.moments, driven.change},
        tolerance_(tolerance) {
    sets_[1].resize(sets_[0].size());
    absorbed_ = find_absorbed();
    radiated_ = find_radiated(std::get_if<Antenna>(&antenna));
    const double ohmic = driven.ohmic_share;
    ohmic_ = {ohmic, with_current(ohmic, ohmic > 0 ? std::pow(driven.change_size, 2) : 0)};
  }

  [[nodiscard]] AntennaPower power() const {
    AntennaPower found{{}, ohmic_.value, radiated_.value};
    std::vector<PowerShare> shares = absorbed_;
    shares.insert(shares.end(), {ohmic_, radiated_});
    PowerShare total;
    for (const PowerShare& share : shares) {
      total = {total.value + share.value, total.error + share.error};
    }
    // A wave of little loss has a peak in beta that the integral may step over.
    const double unexplained =
        has_loss() ? std::max(0.0, std::abs(total.value - 1) - total.error) : 0;
    for (const PowerShare& share : shares) {
      const double error = (share.error + (share.value != 0 ? unexplained : 0)) /
                           std::max(least_power_share, share.value - share.error);
      found.rel_err = error >= 0 ? std::max(found.rel_err, error) : HUGE_VAL;
    }
    for (const PowerShare& share : absorbed_) {
      found.absorbed.push_back(share.value);
    }
    return found;
  }

 private:
  [[nodiscard]] bool is_lossy(std::size_t region) const {
    return region < body_.field_regions() && body_.media[region].index.imag() > 0;
  }
  [[nodiscard]] bool has_loss() const {
    return std::ranges::any_of(absorbed_, [](const PowerShare& own) { return own.value != 0; });
  }

  /// The error that the current leaves in a power, of which its change would give `changed`.
  [[nodiscard]] double with_current(double power, double changed) const {
    return 2 * driven_.scale_error * std::abs(power) + 2 * std::sqrt(std::abs(power * changed)) +
           std::abs(changed);
  }

  [[nodiscard]] std::vector<PowerShare> find_absorbed() const {
    const Currents& currents = driven_.currents;
    const std::size_t source = currents.elements.front().site.region;
    std::vector<PowerShare> shares(body_.core_region());
    std::vector<CurrentElement> observers = currents.elements;
    const std::size_t count = observers.size();
    bool absorbs = false;
    for (std::size_t r = 1; r < body_.field_regions(); ++r) {
      absorbs = absorbs || is_lossy(r);
      for (std::size_t n = 0; n < count; ++n) {
        observers.push_back(
            {{source < r ? r : r - 1, body_.radii[r - 1]}, observers[n].phi, observers[n].z});
      }
    }
    if (!absorbs) {
      return shares;
    }
    const double log_accuracy = 4 - std::log(tolerance_);
    const SpectralQuadrature quadrature(
        body_, reach_between(body_, currents.elements, std::span(observers).subspan(count)),
        log_accuracy, most_depth);
    if (!quadrature.is_whole()) {
      throw InputError(
          fmt::format("at {} the layers' powers would need too many modes: the body is too large, "
                      "or the antenna too near an interface",
                      text::format_frequency(body_.frequency)));
    }
    const std::vector<RegionPower> inflows = power_into_regions(
        quadrature, {currents.kind, currents.elements, sets_}, tolerance_ / 3, least_power_share);
    for (std::size_t r = 1; r < inflows.size(); ++r) {
      const auto [power, changed] = inflows[r].inflow;
      // The quadrature's error is a share of what flows, which is at most 1.
      const double quadrature_error =
          std::exp(-log_accuracy) * std::max(least_power_share, std::abs(power));
      if (is_lossy(r)) {
        shares[r - 1] = {std::max(0.0, power + (r == source ? 1 : 0)),
                         inflows[r].error + quadrature_error + with_current(power, changed)};
      }
    }
    return shares;
  }

  [[nodiscard]] PowerShare find_radiated(const Antenna* point) const {
    if (is_bare_conductor(body_)) {
      const double ohmic = driven_.ohmic_share;
      return {1 - ohmic, with_current(ohmic, ohmic > 0 ? std::pow(driven_.change_size, 2) : 0)};
    }
    if (point != nullptr) {
      const RadiatedPower own =
          solver_.radiated(solver_.place(point->dipole), std::max(1e-12, tolerance_ / 4));
      const double unit = std::norm(sets_[0].front());
      return {unit * own.value, unit * own.error + with_current(unit * own.value, 0)};
    }
    const RadiationMatrix own =
        radiated_by_currents(body_, driven_.currents.elements, sets_, tolerance_ / 8);
    const double power = own.entries[0].real();
    return {power, own.rel_err * power + with_current(power, own.entries[3].real())};
  }

  const DipoleSolver& solver_;
  const TunedCylinder& body_;
  const DrivenAntenna& driven_;
  std::array<std::vector<Complex>, 2> sets_;
  double tolerance_;
  std::vector<PowerShare> absorbed_;
  PowerShare radiated_;
  PowerShare ohmic_;
};

/// With the size of the first moment.
std::pair<AntennaPower, double> budget_of(const Cylinder& body, const AnyAntenna& antenna,
                                          double frequency, const Options& options) {
  constexpr int most_attempts = 3;
  check_options(options);
  const DipoleSolver solver(body, frequency, {.threads = options.threads});
  std::pair<AntennaPower, double> best;
  double tolerance = options.tolerance;
  for (int attempt = 0; attempt < most_attempts; ++attempt) {
    const DrivenAntenna driven =
        drive_antenna(body, antenna, frequency,
                      {.tolerance = std::max(1e-12, tolerance / 3), .threads = options.threads});
    const AntennaPower found = PowerBudget(solver, antenna, driven, tolerance).power();
    const bool gains = attempt == 0 || found.rel_err < 0.8 * best.first.rel_err;
    if (gains) {
      best = {found, std::abs(driven.currents.moments.front())};
    }
    if (!gains || found.rel_err <= options.tolerance) {
      break;
    }
    tolerance = std::max(1e-12, tolerance * std::max(0.01, options.tolerance / found.rel_err / 2));
  }
  return best;
}

}  // namespace

AntennaPower antenna_power(const Cylinder& body, const AnyAntenna& antenna, double frequency,
                           const Options& options) {
  return budget_of(body, antenna, frequency, options).first;
}

AntennaPower dipole_power(const Cylinder& body, const Dipole& dipole, double frequency,
                          const Options& options) {
  auto [power, moment] = budget_of(body, Antenna{dipole}, frequency, options);
  const double wavenumber = 2 * pi * frequency / speed_of_light;
  const double accepted =
      std::norm(dipole.strength * wavenumber / moment) / 2 *
      (dipole.kind == DipoleKind::electric ? vacuum_impedance : 1 / vacuum_impedance);
  for (double& absorbed : power.absorbed) {
    absorbed *= accepted;
  }
  power.radiated *= accepted;
  return power;
}

}  // namespace creepwave
