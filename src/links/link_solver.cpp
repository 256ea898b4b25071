#include "links/link_solver.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "bodies/warnings.hpp"
#include "links/best_transfer.hpp"
#include "links/matching_loss.hpp"
#include "links/two_port.hpp"
#include "network/feeding.hpp"
#include "network/neighbours.hpp"
#include "numeric/constants.hpp"
#include "numeric/parallel.hpp"

namespace creepwave {
namespace {

void scale_transmission(Complex factor, SolvedLink& link) {
  Link& matched = link.port.matched;
  link.port.s21 *= factor;
  link.s21_error *= std::abs(factor);
  matched.s21 *= factor;
  matched.path_gain = std::min(std::norm(matched.s21), 1.0);
  matched.weakly_coupled = !(matched.path_gain > most_weak_gain);
}

/// Links at one frequency, for places whose antennas fit in memory together.
class LinkBlock {
 public:
  LinkBlock(const LinkJob& job, const LinkEnds& ends, const BodyResponse& body,
            std::vector<NetworkMember>& members, std::size_t skipped)
      : job_(job),
        ends_(ends),
        body_(body),
        skipped_(skipped),
        first_members_(members),
        effort_(link_effort(job, job.options.tolerance)) {}

  /// Matching magnifies the errors of a strong coupling, and a null those of a weak one.
  /// The first attempt takes the `known` couplings, if there are any.
  std::vector<SolvedLink> solve(std::span<const std::size_t> places,
                                std::optional<KnownCouplings> known) {
    const Retries retries{1e-14, has_any_mesh(job_) ? 4 : 7};
    double last = job_.options.tolerance;
    std::vector<SolvedLink> links = meet_tolerance(
        places.size(), job_.options.tolerance, retries,
        [&](std::span<const std::size_t> pending, double own) {
          if (own < last) {
            raise_effort(last / own);
          }
          last = own;
          return attempt(picked(places, pending), std::exchange(known, std::nullopt));
        },
        [](const SolvedLink& link) { return link.is_settled ? 0 : link.worst_error(); });
    for_each_job(job_.with_losses ? links.size() : 0, job_.options.threads, [&](std::size_t k) {
      LinkParts& parts = *links[k].parts;
      parts.transfer.losses =
          losses_of(body_, std::array{job_.tx, job_.rx.at(job_.places[places[k]])},
                    *std::exchange(parts.network, nullptr), job_.options.tolerance);
    });
    return links;
  }

 private:
  /// The worst errors over the tolerance, by their source.
  struct Misses {
    double of_coupling = 0;
    double of_rest = 0;
    double clearance = HUGE_VAL;
  };

  void raise_effort(double factor) {
    // A mesh is dear, and is kept while the coupling is to blame.
    const bool has_mesh = has_any_mesh(job_);
    effort_.coupling /= std::clamp(8 * misses_.of_coupling, has_mesh ? 1 : factor, 1e7);
    effort_.coupling = std::max(1e-14, effort_.coupling);
    if (misses_.of_rest > 0.8 || !has_mesh) {
      factor = std::max(4.0, factor);
      effort_.mounting /= factor;
      effort_.bases /= factor;
      // A near neighbour's field has detail on the scale of its distance.
      effort_.longest_cell = std::min(8 * misses_.clearance, effort_.longest_cell / 2);
      tighter_members_.clear();
      for (const NetworkMember& member : first_members_) {
        tighter_members_.push_back(
            {member.antenna, member.mounted ? remount(*member.mounted, effort_.mounting,
                                                      effort_.longest_cell, job_.options.threads)
                                            : nullptr});
      }
    }
  }

  std::vector<SolvedLink> attempt(std::span<const std::size_t> places,
                                  const std::optional<KnownCouplings>& known) {
    std::vector<NetworkMember>& members =
        tighter_members_.empty() ? first_members_ : tighter_members_;
    const std::vector<Seat> seats = seats_of(job_, ends_, places, skipped_);
    std::vector<Network> networks =
        solve_networks(body_, members, seats, 2, effort_, known ? &*known : nullptr);
    std::vector<std::optional<LoneEnd>> lone_ends(members.size());
    const auto alone = [&](std::size_t m) {
      std::optional<LoneEnd>& end = lone_ends[m];
      if (!end) {
        const MountedAntenna& own = *members[m].mounted;
        const AntennaCurrent port = as_one_port(own);
        end = {port.impedance.real(), own.scatterer().stored_reactance(port.current)};
      }
      return *end;
    };
    misses_ = {};
    std::vector<SolvedLink> found;
    found.reserve(places.size());
    for (std::size_t k = 0; k < places.size(); ++k) {
      const std::size_t receiver = seats[2 * k + 1].member;
      DividedPorts ports{networks[k].impedances};
      if (ports.impedances.ports() > 2) {
        ports = PortCircuit({members[0].mounted.get(), members[receiver].mounted.get()},
                            std::move(ports.impedances))
                    .behind_dividers();
      }
      const PortImpedance mutual = ports.impedances(1, 0);
      SolvedLink& link =
          found.emplace_back(link_of(job_, body_.frequency(), places[k],
                                     std::move(ports.impedances), {alone(0), alone(receiver)}));
      if (ports.forward != 1.0) {
        scale_transmission(ports.forward, link);
      }
      judge(networks[k], mutual, link);
      if (job_.with_losses) {
        link.parts->network = std::make_shared<const Network>(std::move(networks[k]));
      }
    }
    return found;
  }

  void judge(const Network& network, const PortImpedance& mutual, SolvedLink& link) {
    const double tolerance = job_.options.tolerance;
    double& rel_err = link.port.matched.rel_err;
    link.is_crowded = network.closest.spacing < least_quiet_spacing;
    if (network.closest.spacing < least_spacing || network.capsules_overlap) {
      rel_err = link.s21_error = HUGE_VAL;
    } else if (link.is_crowded) {
      const double crowding = crowding_error(network.closest.spacing);
      rel_err += crowding;
      link.s21_error += crowding * std::abs(link.port.s21);
    }
    if (job_.with_terminations && link.is_crowded) {
      link.parts->transfer.rel_err = std::max(link.parts->transfer.rel_err, 2 * rel_err);
    }
    if (link.worst_error() <= tolerance) {
      return;
    }
    double own = or_unknown(mutual.coupling_error / std::max(mutual.floor, std::abs(mutual.value)));
    if (link.parts) {
      // Between sharp coils, the matched phase rests on a mutual resistance that is a small part.
      const ImpedanceMatrix& both = link.parts->impedances;
      own = std::max(own, mutual.real_coupling_error /
                              std::sqrt(both(0, 0).value.real() * both(1, 1).value.real()));
    }
    link.is_settled = link.is_crowded || network.capsules_overlap ||
                      std::isnan(link.port.matched.path_gain) ||
                      (network.is_at_limit && own > tolerance / 2);
    if (!link.is_settled) {
      misses_.of_coupling = std::max(misses_.of_coupling, own / tolerance);
      // The coupling's noise is in the other measures too.
      misses_.of_rest =
          std::max(misses_.of_rest, own > tolerance ? 0 : (link.worst_error() - own) / tolerance);
      misses_.clearance = std::min(misses_.clearance, network.closest.clearance);
    }
  }

  const LinkJob& job_;
  const LinkEnds& ends_;
  const BodyResponse& body_;
  std::size_t skipped_;
  std::vector<NetworkMember>& first_members_;
  std::vector<NetworkMember> tighter_members_;
  NetworkEffort effort_;
  Misses misses_;
};

}  // namespace

LinkEnds::LinkEnds(const LinkJob& job) : antennas{job.tx} {
  const auto key_of = [&](Point3 place) {
    const auto [rho, phi, z] = shape_of(job.body).representative(place);
    return std::array{rho, phi, z};
  };
  std::map<std::array<double, 3>, std::size_t> known;
  if (traits_of(job.tx).identity == traits_of(job.rx).identity) {
    known[key_of(job.tx.place())] = 0;
  }
  for (const Point3& place : job.places) {
    const auto [entry, is_new] = known.try_emplace(key_of(place), antennas.size());
    if (is_new) {
      antennas.push_back(job.rx.at(place));
    }
    receivers.push_back(entry->second);
  }
}

std::vector<ModelWarning> check_links(const LinkJob& job, const LinkEnds& ends, double frequency) {
  const auto body = shape_of(job.body).response(frequency, job.options);
  std::vector<ModelWarning> warnings = check_antenna(*body, job.tx);
  body->check_observers(job.tx.place(), job.places);
  const bool has_twin = std::ranges::count(ends.receivers, 0) > 0;
  for (std::size_t m = has_twin ? 0 : 1; m < ends.antennas.size(); ++m) {
    add_warnings(check_antenna(*body, ends.antennas[m], 1), warnings);
  }
  return warnings;
}

SolvedLink link_of(const LinkJob& job, double frequency, std::size_t place,
                   ImpedanceMatrix impedances, const std::array<LoneEnd, 2>& alone) {
  PortImpedance& mutual = impedances(1, 0);
  mutual.round_to_null(job.options.tolerance);
  // A tuned antenna's port is matched to that antenna alone.
  const auto reference = [&](const PlacedAntenna& antenna, const LoneEnd& end) {
    return traits_of(antenna).is_tuned ? end.resistance : in_own_units(job.z0);
  };
  SolvedLink link{};
  if (traits_of(job.tx).is_tuned && traits_of(job.rx).is_tuned) {
    const Link matched = matched_link(impedances);
    link.port = {matched, 0, matched.s21, 0};
  } else {
    link.port = two_port_of(impedances, {reference(job.tx, alone[0]), reference(job.rx, alone[1])});
  }
  // No port gets more than a matched one.
  const double unit =
      std::sqrt(impedances(0, 0).value.real()) * std::sqrt(impedances(1, 1).value.real());
  link.s21_error = std::max(link.port.matched.rel_err * std::abs(link.port.s21),
                            std::abs(mutual.value) < mutual.floor ? mutual.error / (2 * unit) : 0);
  weigh_matching(job, 2 * pi * frequency / speed_of_light, place, impedances,
                 {alone[0].stored_reactance, alone[1].stored_reactance}, link);
  if (traits_of(job.tx).has_mesh && traits_of(job.rx).has_mesh) {
    link.parts = std::make_shared<LinkParts>(LinkParts{std::move(impedances), alone});
    if (job.with_terminations) {
      link.parts->transfer = BestTransfer(link.parts->impedances).terminations(frequency);
    }
  }
  return link;
}

NetworkEffort link_effort(const LinkJob& job, double tolerance) {
  // The errors of two coils hardly reach their coupling.
  if (traits_of(job.tx).is_wound && traits_of(job.rx).is_wound) {
    return {0.85 * tolerance, tolerance, 0.1 * tolerance};
  }
  // Without a mesh, the scattered fields then have the coupling's tolerance, and share its work.
  return has_any_mesh(job) ? NetworkEffort{0.5 * tolerance, tolerance, 0.1 * tolerance}
                           : NetworkEffort{0.8 * tolerance, tolerance, 0.4 * tolerance};
}

std::vector<Seat> seats_of(const LinkJob& job, const LinkEnds& ends,
                           std::span<const std::size_t> places, std::size_t skipped) {
  std::vector<Seat> seats;
  seats.reserve(2 * places.size());
  for (const std::size_t place : places) {
    const std::size_t end = ends.receivers[place];
    seats.insert(seats.end(),
                 {{0, job.tx.place()}, {end == 0 ? 0 : end - skipped, job.places[place]}});
  }
  return seats;
}

std::vector<SolvedLink> solve_link_block(const LinkJob& job, const LinkEnds& ends,
                                         const BodyResponse& body,
                                         std::vector<NetworkMember>& members, std::size_t skipped,
                                         std::span<const std::size_t> places,
                                         std::optional<KnownCouplings> known) {
  return LinkBlock(job, ends, body, members, skipped).solve(places, std::move(known));
}

}  // namespace creepwave
