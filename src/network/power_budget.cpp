// The power accepted comes from the antennas' impedances, the layers' from the flux through their
// interfaces, and the radiated from the far field. So their balance is a check of all three.

#include "network/power_budget.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "network/efficiency.hpp"

namespace creepwave {
namespace {

/// The error that the current leaves in a power, of which its change would give `changed`.
double with_current(const DrivenArray& driven, double power, double changed,
                    double shift = HUGE_VAL) {
  return 2 * driven.scale_error * std::abs(power) +
         error_from_change(2 * std::sqrt(std::abs(power * changed)) + std::abs(changed), shift);
}

PowerShare ohmic_share(const DrivenArray& driven) {
  const double share = driven.ohmic_share;
  return {share, share > 0 ? with_current(driven, share, std::pow(driven.change_size, 2)) -
                                 2 * driven.ripple * share
                           : 0};
}

PowerShare radiated_share(const BodyResponse& body, const DrivenArray& driven, double tolerance) {
  if (!body.takes_power()) {
    return {1 - driven.ohmic_share, ohmic_share(driven).error};
  }
  const auto [share, rel_err] = efficiency_of(body, driven, tolerance);
  return {share, share == 0 ? 0 : rel_err * share};
}

}  // namespace

PowerShares::PowerShares(const BodyResponse& body, const DrivenArray& near, const DrivenArray& far,
                         double tolerance, double floor)
    : ohmic(ohmic_share(near)), radiated(radiated_share(body, far, tolerance)) {
  PowerShare total{ohmic.value + radiated.value, ohmic.error + radiated.error};
  bool has_loss = false;
  std::optional<std::size_t> passed;
  for (const AbsorbedShare& own : body.absorbed(near, tolerance, floor)) {
    const PowerShare& share = absorbed.emplace_back(PowerShare{
        own.value, own.error + with_current(near, own.inflow, own.changed_inflow, own.shift)});
    // What passes through a region to or from a coil within it may be far more than it absorbs.
    if (std::abs(own.inflow) > 2 * own.value && own.value > 0 &&
        (!passed || share.error > absorbed[*passed].error)) {
      passed = absorbed.size() - 1;
    }
    total = {total.value + share.value, total.error + share.error};
    has_loss = has_loss || own.value != 0;
  }
  // A wave of little loss has a peak in the spectrum that an integral may step over.
  const double unexplained = has_loss ? std::max(0.0, std::abs(total.value - 1) - total.error) : 0;
  if (passed && total.error < 2 * absorbed[*passed].error) {
    PowerShare& own = absorbed[*passed];
    own = {std::max(0.0, own.value + 1 - total.value), total.error - own.error};
  }
  const auto widen = [&](PowerShare& share) { share.error += share.value != 0 ? unexplained : 0; };
  std::ranges::for_each(absorbed, widen);
  widen(ohmic);
  widen(radiated);
}

}  // namespace creepwave
