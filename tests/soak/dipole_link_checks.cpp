#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "creepwave/link.hpp"
#include "soak/dipole_trial.hpp"
#include "support/arb_dipole.hpp"

namespace creepwave::testing {
namespace {

/// The widest capsule that fits, or nothing where no antenna can be.
std::optional<double> room_at(const Cylinder& body, double rho) {
  double room = HUGE_VAL;
  for (const double radius : body.interfaces()) {
    room = std::min(room, std::abs(rho - radius));
  }
  const bool in_metal = body.material_of(body.region_at(rho)).is_perfect_conductor();
  return in_metal || room < std::min(9e-6, 1e-4 * body.radius()) ? std::nullopt
                                                                 : std::optional(room);
}

Antenna antenna_of(const DipoleScenario& scenario, const Dipole& dipole, double room,
                   Random& random) {
  const Material& medium = scenario.body.material_of(scenario.body.region_at(dipole.position.rho));
  const Complex eps = medium.permittivity(scenario.frequency);
  const Complex mu = medium.permeability(scenario.frequency);
  // Small against the room and the wavelength, as the capsule's model assumes.
  const double widest =
      std::min(room, 1 / (wavenumber(scenario.frequency) * std::sqrt(std::abs(eps * mu))));
  const double share = random.log_uniform(0.02, 0.3);
  return {dipole, eps.imag() + mu.imag() > 0 ? share * widest : 0};
}

/// The links of one call, and how to repeat it.
struct LinkCall {
  const DipoleScenario& scenario;
  Antenna tx;
  Antenna rx;
  std::vector<Point3> places;
  double tolerance;
  std::vector<Link> values = links(scenario.body, tx, rx, places, scenario.frequency,
                                   {tolerance, Method::automatic, true, 1});

  [[nodiscard]] std::string command() const {
    std::string text = "printf '%s\\n' rho,phi,z";
    for (const Point3& place : places) {
      text += " " + describe_place(place);
    }
    text += fmt::format(" | creepwave link {} --tx {}@{} --rx {} --points - --tol {}",
                        describe_body(scenario.body, scenario.frequency), describe_kind(tx.dipole),
                        describe_place(tx.dipole.position), describe_kind(rx.dipole), tolerance);
    text += tx.capsule_radius > 0 ? fmt::format(" --tx-capsule {}m", tx.capsule_radius) : "";
    return text +
           (rx.capsule_radius > 0 ? fmt::format(" --rx-capsule {}m", rx.capsule_radius) : "");
  }
};

void check_physics(const Trial& trial, const LinkCall& call, std::size_t i) {
  const Link& link = call.values[i];
  const auto fault = [&](const char* what, double value) {
    trial.fault(fmt::format("link {} has {} {}", i + 1, what, value), call.command());
  };
  if (std::isnan(link.rel_err + link.efficiency_rel_err)) {
    fault("an estimate of", link.rel_err + link.efficiency_rel_err);
  }
  if (link.efficiency_rel_err < 0.5) {
    // A capsule's model leaves out terms of the order of its volume.
    for (const auto& [efficiency, antenna] :
         {std::pair(link.tx_efficiency, call.tx), std::pair(link.rx_efficiency, call.rx)}) {
      const double most = 1 + link.efficiency_rel_err + (antenna.capsule_radius > 0 ? 0.03 : 0);
      if (!(efficiency >= 0 && efficiency <= most)) {
        fault("an efficiency of", efficiency);
      }
    }
  }
  if (link.rel_err < 0.5) {
    if (!(std::abs(link.s21) * (1 - link.rel_err) <= 1)) {
      fault("a gain of", link.path_gain);
    }
  }
}

}  // namespace

void check_links(const Trial& trial, Random& random, const std::vector<DipoleField>& fields) {
  const DipoleScenario& scenario = trial.scenario;
  const Cylinder& body = scenario.body;
  const Point3 first = scenario.points[0];
  const std::optional<double> tx_room = room_at(body, scenario.dipole.position.rho);
  if (!tx_room || !room_at(body, first.rho)) {
    return;
  }
  // One capsule serves every place, so they share a region.
  std::vector<Point3> places;
  double rx_room = HUGE_VAL;
  double nearest = HUGE_VAL;
  for (const Point3& point : scenario.points) {
    const std::optional<double> room = room_at(body, point.rho);
    if (places.size() < 3 && room && body.region_at(point.rho) == body.region_at(first.rho)) {
      places.push_back(point);
      rx_room = std::min(rx_room, *room);
      nearest = std::min(nearest, straight_distance(point, scenario.dipole.position));
    }
  }
  const Antenna tx = antenna_of(scenario, scenario.dipole, std::min(*tx_room, nearest), random);
  const Antenna rx =
      antenna_of(scenario, any_dipole(random, first), std::min(rx_room, nearest), random);
  const LinkCall tight{
      scenario, tx, rx, {first}, std::max(promised_tolerance, reference_tolerance(trial))};
  const LinkCall loose{scenario, tx, rx, places, trial.tolerance};
  const LinkCall back{scenario, rx, tx, {tx.dipole.position}, trial.tolerance};

  // Near a null rel_err is relative to a floor that the link does not give.
  const DipoleField& field = fields[0];
  const double received = std::abs(reaction_on(rx.dipole, field)) *
                          (rx.dipole.kind == DipoleKind::electric ? 1 : vacuum_impedance);
  const bool in_null =
      received < 1e-3 * std::max(norm_of(field.e), vacuum_impedance * norm_of(field.h)) ||
      received <= 1e3 * dipole_floor(scenario.dipole, scenario.frequency, first);

  const Link& exact = tight.values[0];
  check_physics(trial, tight, 0);
  for (const LinkCall* call : {&loose, &back}) {
    for (std::size_t i = 0; i < call->places.size(); ++i) {
      check_physics(trial, *call, i);
    }
    const auto compare = [&](const char* what, Complex value, double rel_err, Complex expected,
                             double expected_err) {
      // An efficiency may underflow.
      if (!(expected_err < 0.5) || std::isinf(rel_err) || std::abs(expected) < 1e-290) {
        return;
      }
      const double error = std::abs(value / expected - 1.0);
      if (!trial.holds(Check::link, error, (rel_err + expected_err) / (1 - expected_err))) {
        trial.fault(fmt::format("{} with rel_err {:.2g} is {:.2g} from that with {:.2g}", what,
                                rel_err, error, expected_err),
                    call->command() + "\n  " + tight.command());
      }
    };
    const Link& link = call->values[0];
    if (!in_null) {
      compare("s21", link.s21, link.rel_err, exact.s21, exact.rel_err);
    }
    const bool forward = call == &loose;
    compare("tx_efficiency", link.tx_efficiency, link.efficiency_rel_err,
            forward ? exact.tx_efficiency : exact.rx_efficiency, exact.efficiency_rel_err);
    compare("rx_efficiency", link.rx_efficiency, link.efficiency_rel_err,
            forward ? exact.rx_efficiency : exact.tx_efficiency, exact.efficiency_rel_err);
  }
  const Link& link = loose.values[0];
  if ((exact.rel_err <= tight.tolerance && link.rel_err > loose.tolerance) ||
      (exact.efficiency_rel_err <= tight.tolerance && link.efficiency_rel_err > loose.tolerance)) {
    trial.fault(fmt::format("link 1 has rel_err {:.2g} and {:.2g}, but meets a tighter tolerance",
                            link.rel_err, link.efficiency_rel_err),
                loose.command());
  }
}

}  // namespace creepwave::testing
