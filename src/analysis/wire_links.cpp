#include "analysis/wire_links.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <numeric>

#include "analysis/link_end.hpp"
#include "analysis/two_port.hpp"
#include "antennas/driven_antenna.hpp"
#include "bodies/cylinder/plans/frame.hpp"
#include "numeric/constants.hpp"
#include "numeric/parallel.hpp"

namespace creepwave {
namespace {

/// With z over the roots of the ports' resistances, S = 1 - 2 (1 + z)^-1, so a change dz moves it
/// by 2 (1 + z)^-1 dz (1 + z)^-1.
TwoPort two_port_of(const JointImpedances& joint, std::array<double, 2> references) {
  const auto port = [&](std::size_t i) {
    return Port{joint.own[i].value.real(),
                joint.own[i].real_error / std::abs(joint.own[i].value.real())};
  };
  const double least = std::max(joint.floor, std::abs(joint.mutual.value) - joint.mutual.error);
  const Link matched = matched_link(
      port(0), port(1), {joint.mutual.value, joint.mutual.error, joint.mutual.error / least});

  const double unit = std::sqrt(references[0] * references[1]);
  const Complex first = 1.0 + joint.own[0].value / references[0];
  const Complex second = 1.0 + joint.own[1].value / references[1];
  const Complex between = joint.mutual.value / unit;
  const Complex determinant = first * second - between * between;
  const std::array<std::array<double, 2>, 2> sizes{
      {{std::abs(second), std::abs(between)}, {std::abs(between), std::abs(first)}}};
  const auto error_of = [&](std::size_t i, std::size_t j) {
    return 2 *
           (sizes[i][0] * sizes[j][0] * joint.own[0].error / references[0] +
            sizes[i][1] * sizes[j][1] * joint.own[1].error / references[1] +
            (sizes[i][0] * sizes[j][1] + sizes[i][1] * sizes[j][0]) * joint.mutual.error / unit) /
           std::norm(determinant);
  };
  TwoPort found{matched, 1.0 - 2.0 * second / determinant, 2.0 * between / determinant,
                1.0 - 2.0 * first / determinant};
  const double error = std::max({error_of(0, 0), error_of(1, 1),
                                 error_of(0, 1) * unit * std::abs(determinant) / (2 * least)});
  found.matched.rel_err = error >= 0 ? std::max(matched.rel_err, error) : HUGE_VAL;
  return found;
}

/// An end of a link at its place.
struct Standing {
  const LinkEnd& end;
  Point3 place;

  /// To the nearest of its axes, from a point.
  [[nodiscard]] PlacedWires::Nearest nearest_to(Point3 point) const {
    if (const PlacedWires* wires = end.wires()) {
      const Point3 origin = wires->position();
      return wires->nearest_to(wires->local(
          {point.rho, point.phi - place.phi + origin.phi, point.z - place.z + origin.z}));
    }
    return {distance_between(place, point), 0};
  }
};

/// The places of one radius at one frequency.
class RadiusLinks {
 public:
  RadiusLinks(const DipoleSolver& solver, Standing tx, const LinkEnd& rx, double z0,
              const Options& options)
      : solver_(solver), tx_(tx), rx_(rx), z0_(z0 / vacuum_impedance), options_(options) {}

  [[nodiscard]] std::vector<TwoPort> solve(std::array<LinkEnd::Tuned, 2> tuned,
                                           std::span<const Point3> places) const {
    constexpr int most_attempts = 4;
    constexpr double nan = std::numeric_limits<double>::quiet_NaN();
    constexpr Complex unknown(nan, nan);
    std::vector<TwoPort> found(places.size(),
                               {{unknown, nan, HUGE_VAL}, unknown, unknown, unknown});
    std::vector<std::size_t> pending(places.size());
    std::iota(pending.begin(), pending.end(), 0);
    double tolerance = options_.tolerance;
    double coupling_tolerance = 0.1 * tolerance;
    for (int attempt = 0; attempt < most_attempts && !pending.empty(); ++attempt) {
      const Misses misses = try_out(tuned, places, pending, {tolerance, coupling_tolerance}, found);
      pending = misses.places;
      coupling_tolerance /= std::clamp(8 * misses.of_coupling, 1.0, 1e7);
      if (misses.of_rest > 0.8 && attempt + 1 < most_attempts) {
        tolerance /= std::clamp(3 * misses.of_rest, 4.0, 100.0);
        // A near neighbour's field has detail on the scale of its distance.
        const double longest = misses.clearance * (2 << (most_attempts - 2 - attempt));
        tuned[0] = tx_.end.retune(solver_, tolerance, longest);
        tuned[1] = &rx_ == &tx_.end ? tuned[0] : rx_.retune(solver_, tolerance, longest);
      }
    }
    return found;
  }

 private:
  struct Tolerances {
    double antennas;
    double coupling;
  };
  struct Misses {
    std::vector<std::size_t> places;
    /// The worst errors over the tolerance, by their source.
    double of_coupling = 0;
    double of_rest = 0;
    double clearance = HUGE_VAL;
  };
  /// Both antennas as they see each other.
  struct Facing {
    std::size_t place;
    std::array<std::shared_ptr<const Terminal>, 2> terminals;
    std::array<PlacedElements, 2> placed;
    double clearance = HUGE_VAL;
    /// The least of the distance between the axes over the sum of the radii.
    double spacing = HUGE_VAL;
  };

  /// `last` is kept if it has the same panels.
  void face(std::size_t side, const Standing& own, const Standing& other,
            const LinkEnd::Tuned& tuned, double tolerance, Facing& facing) const {
    std::shared_ptr<const Terminal>& last = facing.terminals[side];
    if (const PlacedWires* wires = own.end.wires()) {
      const double thinnest = std::ranges::min(wires->structure().wires, {}, &Wire::radius).radius;
      const WirePanels panels(
          wires->structure(), solver_.body().wavenumber, panel_log_accuracy(tolerance),
          [&](Vector3 point) {
            const Point3 at = wires->global(point);
            const Point3 origin = wires->position();
            const auto [distance, radius] = other.nearest_to(
                {at.rho, at.phi - origin.phi + own.place.phi, at.z - origin.z + own.place.z});
            facing.clearance = std::min(facing.clearance, distance);
            if (distance < wires->reach()) {
              facing.spacing =
                  std::min(facing.spacing, distance / (radius + wires->nearest_to(point).radius));
            }
            // What the body scatters, from however far, is singular on its axis.
            return facing.spacing < 1 ? HUGE_VAL
                                      : std::clamp(std::min(distance, at.rho), thinnest,
                                                   std::max(thinnest, 2 * wires->reach()));
          });
      if (!last || !(*last->panels == panels)) {
        last = std::make_shared<const Terminal>(*wires, tuned.solved->solution, panels);
      }
    } else if (!last) {
      last = std::make_shared<const Terminal>(*tuned.port);
    }
    facing.placed[side] = {last->placed.kind, last->placed.elements, own.place.phi, own.place.z};
  }

  Misses try_out(const std::array<LinkEnd::Tuned, 2>& tuned, std::span<const Point3> places,
                 std::span<const std::size_t> chosen, Tolerances tolerances,
                 std::vector<TwoPort>& found) const {
    // Nearer than these a current is not the same all round its wire. That costs 5 % at the first.
    constexpr double least_spacing = 2;
    constexpr double least_quiet_spacing = 4;
    std::vector<Facing> facings;
    Facing next{};
    double cancellation = 1;
    for (const std::size_t p : chosen) {
      next = {p, next.terminals, {}};
      face(0, tx_, {rx_, places[p]}, tuned[0], tolerances.antennas, next);
      face(1, {rx_, places[p]}, tx_, tuned[1], tolerances.antennas, next);
      if (next.spacing >= 1) {
        facings.push_back(next);
        cancellation = std::max(
            cancellation, next.terminals[0]->gross_strength * next.terminals[1]->gross_strength /
                              (next.terminals[0]->strength * next.terminals[1]->strength));
      }
    }
    std::vector<ElementPair> pairs;
    pairs.reserve(facings.size());
    for (const Facing& facing : facings) {
      pairs.push_back({&facing.placed[0], &facing.placed[1]});
    }
    const std::vector<Coupling> couplings = couple(
        solver_, pairs, std::max(1e-12, tolerances.coupling / cancellation), options_.threads);
    Misses misses;
    for (std::size_t k = 0; k < facings.size(); ++k) {
      const Facing& facing = facings[k];
      const auto& [sender, receiver] = facing.terminals;
      const JointImpedances joint = join(*sender, *receiver, couplings[k]);
      const TwoPort port =
          two_port_of(joint, {sender->panels ? z0_ : sender->impedance.real(),
                              receiver->panels ? z0_ : receiver->impedance.real()});
      TwoPort& kept = found[facing.place];
      kept = port.matched.rel_err <= kept.matched.rel_err ? port : kept;
      if (facing.spacing < least_spacing) {
        kept.matched.rel_err = HUGE_VAL;
      } else if (facing.spacing < least_quiet_spacing) {
        kept.matched.rel_err += 0.2 / (facing.spacing * facing.spacing);
      } else if (!(kept.matched.rel_err <= options_.tolerance)) {
        const double own =
            joint.coupling_error / std::max(joint.floor, std::abs(joint.mutual.value));
        misses.places.push_back(facing.place);
        misses.of_coupling = std::max(misses.of_coupling, own / options_.tolerance);
        // The coupling's noise is in the other measures too.
        misses.of_rest = std::max(
            misses.of_rest,
            own > options_.tolerance ? 0 : (port.matched.rel_err - own) / options_.tolerance);
        misses.clearance = std::min(misses.clearance, facing.clearance);
      }
    }
    return misses;
  }

  const DipoleSolver& solver_;
  Standing tx_;
  const LinkEnd& rx_;
  double z0_;
  Options options_;
};

bool are_twins(const AnyAntenna& a, const AnyAntenna& b) {
  const auto* first = std::get_if<WireAntenna>(&a);
  const auto* second = std::get_if<WireAntenna>(&b);
  return first != nullptr && second != nullptr && first->position.rho == second->position.rho &&
         structure_of(first->wires).state == structure_of(second->wires).state;
}

}  // namespace

std::vector<std::vector<TwoPort>> sweep_wire_links(const Cylinder& body, const AnyAntenna& tx,
                                                   const AnyAntenna& rx,
                                                   std::span<const Point3> places,
                                                   std::span<const double> frequencies, double z0,
                                                   const Options& options, bool with_efficiencies) {
  constexpr std::size_t block_places = 1024;  // bounds the memory
  check_options(options);
  const Options own{.tolerance = options.tolerance, .threads = options.threads};
  std::map<double, std::vector<std::size_t>> by_radius;
  for (const double frequency : frequencies) {
    static_cast<void>(validate_antenna(body, tx, frequency));
    PlacedDipole origin{};
    origin.z = position_of(tx).z;
    DipoleSolver(body, frequency, own).check(origin, places);
  }
  for (std::size_t p = 0; p < places.size() && !frequencies.empty(); ++p) {
    std::vector<std::size_t>& members = by_radius[places[p].rho];
    if (members.empty()) {
      static_cast<void>(
          validate_antenna(body, moved(rx, places[p]), std::ranges::max(frequencies)));
    }
    members.push_back(p);
  }

  std::vector<std::vector<TwoPort>> found(frequencies.size(), std::vector<TwoPort>(places.size()));
  LinkEnd sender(body, tx, frequencies, own);
  std::vector<std::unique_ptr<LinkEnd>> receivers;
  for (const auto& [rho, members] : by_radius) {
    const AnyAntenna there = moved(rx, places[members.front()]);
    receivers.push_back(
        are_twins(tx, there) ? nullptr : std::make_unique<LinkEnd>(body, there, frequencies, own));
  }
  for_each_job(by_radius.empty() ? 0 : frequencies.size(), own.threads, [&](std::size_t f) {
    const DipoleSolver solver(body, frequencies[f], own);
    const LinkEnd::Tuned sending = sender.tune(solver, f, with_efficiencies);
    for_each_job(receivers.size(), own.threads, [&](std::size_t r) {
      LinkEnd* receiver = receivers[r].get();
      const LinkEnd::Tuned receiving =
          receiver != nullptr ? receiver->tune(solver, f, with_efficiencies) : sending;
      const RadiusLinks links(solver, {sender, position_of(tx)},
                              receiver != nullptr ? *receiver : sender, z0, own);
      for (std::span<const std::size_t> rest =
               std::next(by_radius.begin(), static_cast<std::ptrdiff_t>(r))->second;
           !rest.empty();) {
        std::vector<Point3> block(std::min(block_places, rest.size()));
        std::ranges::transform(rest.first(block.size()), block.begin(),
                               [&](std::size_t p) { return places[p]; });
        const std::vector<TwoPort> ports = links.solve({sending, receiving}, block);
        for (std::size_t k = 0; k < block.size(); ++k) {
          found[f][rest[k]] = ports[k];
        }
        rest = rest.subspan(block.size());
      }
    });
  });
  if (!with_efficiencies || by_radius.empty()) {
    return found;
  }
  const std::vector<Efficiency> sent = sender.efficiencies();
  auto receiver = receivers.begin();
  for (const auto& [rho, members] : by_radius) {
    const std::vector<Efficiency> received = *receiver ? (*receiver)->efficiencies() : sent;
    for (std::size_t f = 0; f < frequencies.size(); ++f) {
      for (const std::size_t p : members) {
        Link& link = found[f][p].matched;
        link.tx_efficiency = sent[f].value;
        link.rx_efficiency = received[f].value;
        link.efficiency_rel_err = std::max(sent[f].rel_err, received[f].rel_err);
      }
    }
    ++receiver;
  }
  return found;
}

std::vector<std::vector<TwoPort>> sweep_two_ports(const Cylinder& body, const AnyAntenna& tx,
                                                  const AnyAntenna& rx,
                                                  std::span<const Point3> places,
                                                  std::span<const double> frequencies, double z0,
                                                  const Options& options) {
  check_port_resistance(z0);
  if (std::holds_alternative<WireAntenna>(tx) || std::holds_alternative<WireAntenna>(rx)) {
    return sweep_wire_links(body, tx, rx, places, frequencies, z0, options);
  }
  std::vector<std::vector<TwoPort>> found;
  for (const std::vector<Link>& links :
       sweep_links(body, std::get<Antenna>(tx), std::get<Antenna>(rx), places, frequencies,
                   {.tolerance = options.tolerance, .threads = options.threads})) {
    std::vector<TwoPort>& ports = found.emplace_back();
    for (const Link& link : links) {
      ports.push_back({link, 0, link.s21, 0});
    }
  }
  return found;
}

}  // namespace creepwave
