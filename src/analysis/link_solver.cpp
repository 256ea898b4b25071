#include "analysis/link_solver.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "numeric/parallel.hpp"

namespace creepwave {
namespace {

/// The parts are doubles.
constexpr double tightest_part = 1e-14;

bool same_port(const Antenna& a, const Antenna& b) {
  return a.dipole.kind == b.dipole.kind && a.dipole.direction == b.dipole.direction &&
         a.dipole.position.rho == b.dipole.position.rho && a.capsule_radius == b.capsule_radius;
}

}  // namespace

LinkSolver::LinkSolver(const Cylinder& body, const Antenna& tx, const Antenna& rx,
                       std::span<const Point3> places, double frequency, const Options& options)
    : solver_(body, frequency, options), places_(places), options_(options) {
  solver_.check(solver_.place(tx.dipole), places);
  terminals_.push_back(terminal_for(tx));
  std::map<double, std::size_t> by_radius;
  for (const Point3& place : places) {
    const auto [found, is_new] = by_radius.try_emplace(place.rho, 0);
    Antenna here = rx;
    here.dipole.position = place;
    if (is_new && !same_port(tx, here)) {
      found->second = terminals_.size();
      terminals_.push_back(terminal_for(here));
    }
    receivers_.push_back(found->second);
  }
}

LinkSolver::Terminal LinkSolver::terminal_for(const Antenna& antenna) const {
  const PointPort port(solver_, antenna);
  return {port, port.dipole.site.region > 0 ? antenna.capsule_radius : 0};
}

/// Z21 is minus the reaction of one antenna's field on the other.
Mutual LinkSolver::mutual_of(std::size_t place, const DipoleResult& result) const {
  const Terminal& tx = terminals_.front();
  const Terminal& rx = terminals_[receivers_[place]];
  const Complex factor =
      -port_phase(tx.dipole.kind, rx.dipole.kind) * tx.feed.moment * rx.feed.moment;
  const double apart =
      distance_between({tx.dipole.site.rho, tx.dipole.phi, tx.dipole.z}, places_[place]);
  // Each capsule is solved as if alone, which says nothing of two that overlap.
  const bool overlap = apart < tx.radius + rx.radius;
  return {factor * rx.dipole.received(result.field),
          std::abs(factor) * result.field.errors[rx.dipole.own_field()],
          overlap ? HUGE_VAL : result.rel_err};
}

void LinkSolver::solve(std::span<const std::size_t> chosen, double tolerance,
                       LinkParts& parts) const {
  using Aim = DipoleRequest::Aim;
  std::vector<DipoleRequest> requests;
  std::vector<std::size_t> ports{0};
  for (const std::size_t place : chosen) {
    requests.push_back({&terminals_.front().dipole, tolerance, Aim::reception, places_[place],
                        &terminals_[receivers_[place]].dipole});
    ports.push_back(receivers_[place]);
  }
  std::ranges::sort(ports);
  ports.erase(std::unique(ports.begin(), ports.end()), ports.end());
  for (const std::size_t port : ports) {
    requests.push_back(terminals_[port].request(tolerance));
  }
  const std::vector<DipoleResult> results = solver_.solve(requests);
  for (std::size_t k = 0; k < chosen.size(); ++k) {
    parts.mutuals[chosen[k]] = mutual_of(chosen[k], results[k]);
  }
  for (std::size_t k = 0; k < ports.size(); ++k) {
    const DipoleResult& scattered = results[chosen.size() + k];
    parts.ports[ports[k]].resistance = terminals_[ports[k]].resistance_with(scattered);
    parts.ports[ports[k]].rel_err = scattered.rel_err;
  }
}

LinkParts LinkSolver::impedances(double tolerance) const {
  LinkParts parts{std::vector<Port>(terminals_.size()), receivers_,
                  std::vector<Mutual>(places_.size())};
  std::vector<std::size_t> all(places_.size());
  std::iota(all.begin(), all.end(), 0);
  solve(all, tolerance, parts);
  return parts;
}

LinkParts LinkSolver::parts(double tolerance) const {
  LinkParts parts = impedances(tolerance);
  for_each_job(terminals_.size(), options_.threads, [&](std::size_t t) {
    Port& port = parts.ports[t];
    PointPort solved = terminals_[t];
    solved.resistance = port.resistance;
    solved.rel_err = port.rel_err;
    const Efficiency efficiency = efficiency_of(solver_, solved, tolerance);
    port.efficiency = efficiency.value;
    port.efficiency_rel_err = efficiency.rel_err;
  });
  return parts;
}

std::vector<Link> LinkSolver::links() const {
  double tolerance = link_part_share * options_.tolerance;
  LinkParts found = parts(tolerance);
  std::vector<Link> result;
  for (std::size_t place = 0; place < places_.size(); ++place) {
    result.push_back(found.link(place));
  }
  // Matching magnifies the errors of a strong coupling, whose parts are then found again.
  while (tolerance > tightest_part) {
    std::vector<std::size_t> magnified;
    double excess = 1;
    for (std::size_t place = 0; place < places_.size(); ++place) {
      const double parts_error =
          std::max({found.mutuals[place].rel_err, found.ports.front().rel_err,
                    found.ports[receivers_[place]].rel_err});
      if (result[place].rel_err > options_.tolerance && parts_error <= tolerance) {
        magnified.push_back(place);
        excess = std::max(excess, std::min(result[place].rel_err, 1.0) / options_.tolerance *
                                      tolerance / parts_error);
      }
    }
    if (magnified.empty()) {
      break;
    }
    tolerance = std::max(tightest_part, tolerance / (3 * excess));
    solve(magnified, tolerance, found);
    for (const std::size_t place : magnified) {
      const Link better = found.link(place);
      result[place] = better.rel_err <= result[place].rel_err ? better : result[place];
    }
  }
  return result;
}

}  // namespace creepwave
