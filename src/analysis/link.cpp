#include "creepwave/link.hpp"

#include <algorithm>
#include <map>

#include "analysis/capsule.hpp"
#include "numeric/constants.hpp"
#include "solver/dipole_solver.hpp"

namespace creepwave {
namespace {

constexpr double most_weak_gain = 0.01;

/// An antenna beside the body.
struct Port {
  Feed feed;
  double resistance = 0;
  double rel_err = 0;
  double efficiency = 0;
  double efficiency_rel_err = 0;
};

/// The gain has three parts, and the resistances enter by their roots.
Options for_each_part(const Options& options) {
  return {std::max(1e-12, options.tolerance / 2.5), options.method, true, options.threads};
}

Antenna moved(Antenna antenna, Point3 place) {
  antenna.dipole.position = place;
  return antenna;
}

class Terminal {
 public:
  Terminal(const Cylinder& body, const Antenna& antenna, double frequency, const Options& options)
      : antenna_(antenna),
        solver_(body, antenna.dipole, frequency, for_each_part(options)),
        feed_(feed_of(solver_.problem(), antenna)) {}

  /// The fields that `receiver` would get at `places`, and this antenna's port.
  [[nodiscard]] Port transmit(std::span<const Point3> places, const Dipole& receiver,
                              std::vector<DipoleSolver::Result>& fields) const {
    const double power = std::norm(feed_.moment);
    fields = solver_.solve(places, {&receiver, feed_.resistance / power}, true);
    const UnitDipoleField& echo = fields.back().field;
    Port port{feed_, feed_.resistance -
                         (feed_.moment * feed_.moment * received(echo, antenna_.dipole)).real()};
    const double error = power * echo.errors[antenna_.dipole.kind == DipoleKind::electric ? 0 : 1];
    port.rel_err = std::isfinite(fields.back().rel_err) && port.resistance > error
                       ? error / (port.resistance - error)
                       : HUGE_VAL;

    const Body& body = solver_.problem().body;
    if (body.core == Core::conductor && body.radii.size() == 1) {
      port.efficiency = 1;  // nothing absorbs or guides, and the integral converges too slowly
    } else {
      const RadiatedPower radiated = solver_.radiated();
      port.efficiency = power * radiated.value / port.resistance;
      port.efficiency_rel_err =
          port.rel_err + (radiated.error == 0 ? 0 : radiated.error / radiated.value);
    }
    return port;
  }

 private:
  Antenna antenna_;
  DipoleSolver solver_;
  Feed feed_;
};

bool same_port(const Antenna& a, const Antenna& b) {
  return a.dipole.kind == b.dipole.kind && a.dipole.direction == b.dipole.direction &&
         a.dipole.position.rho == b.dipole.position.rho && a.capsule_radius == b.capsule_radius;
}

}  // namespace

void validate_links(const Cylinder& body, const Antenna& tx, const Antenna& rx,
                    std::span<const Point3> places, double frequency, const Options& options) {
  validate_dipole(body, tx.dipole, frequency, places, options);
  const Terminal sender(body, tx, frequency, options);
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (i == 0 || places[i].rho != places[i - 1].rho) {
      const Terminal receiver(body, moved(rx, places[i]), frequency, options);
    }
  }
}

std::vector<Link> links(const Cylinder& body, const Antenna& tx, const Antenna& rx,
                        std::span<const Point3> places, double frequency, const Options& options) {
  validate_links(body, tx, rx, places, frequency, options);
  std::vector<DipoleSolver::Result> fields;
  const Port sender = Terminal(body, tx, frequency, options).transmit(places, rx.dipole, fields);
  // A loop's magnetic current lags its electric one by a quarter period.
  const Complex i(0, 1);
  const Complex phase = -(tx.dipole.kind == DipoleKind::electric ? 1.0 : -i) *
                        (rx.dipole.kind == DipoleKind::electric ? 1.0 : i);

  std::map<double, Port> ports;
  std::vector<Link> result;
  for (std::size_t k = 0; k < places.size(); ++k) {
    const auto [found, is_new] = ports.try_emplace(places[k].rho, sender);
    if (const Antenna here = moved(rx, places[k]); is_new && !same_port(tx, here)) {
      std::vector<DipoleSolver::Result> unused;
      found->second = Terminal(body, here, frequency, options).transmit({}, here.dipole, unused);
    }
    const Port& receiver = found->second;
    const double rel_err = fields[k].rel_err + (sender.rel_err + receiver.rel_err) / 2;
    const Complex s21 = phase * sender.feed.moment * receiver.feed.moment *
                        received(fields[k].field, rx.dipole) /
                        (2 * std::sqrt(sender.resistance * receiver.resistance));
    result.push_back({s21, std::norm(s21),
                      std::isnan(std::norm(s21)) ? HUGE_VAL : rel_err * (1 + rel_err),
                      sender.efficiency, receiver.efficiency,
                      std::max(sender.efficiency_rel_err, receiver.efficiency_rel_err),
                      !(std::norm(s21) > most_weak_gain)});
  }
  return result;
}

Link link_between(const Cylinder& body, const Antenna& tx, const Antenna& rx, double frequency,
                  const Options& options) {
  return links(body, tx, rx, {&rx.dipole.position, 1}, frequency, options).front();
}

}  // namespace creepwave
