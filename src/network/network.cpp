#include "network/network.hpp"

#include <algorithm>
#include <limits>
#include <optional>

#include "numeric/parallel.hpp"
#include "numeric/reactions.hpp"

namespace creepwave {
namespace {

class NetworkSolver {
 public:
  NetworkSolver(const BodyResponse& body, std::span<NetworkMember> members,
                std::span<const Seat> seats, std::size_t size, const NetworkEffort& effort)
      : body_(body),
        shape_(body.shape()),
        members_(members),
        seats_(seats),
        size_(size),
        effort_(effort),
        networks_(seats.size() / size),
        faces_(seats.size()) {}

  std::vector<Network> solve() && {
    start_mounting();
    face_one_another();
    std::vector<Interaction> requests;
    for (const auto& [member, mounting] : waiting_) {
      requests.push_back(mounting->request());
    }
    const std::vector<std::size_t> first_pairs = add_pairs(requests);
    std::vector<Coupling> answers = body_.couple(requests);
    for_each_job(waiting_.size(), body_.threads(), [&](std::size_t k) {
      members_[waiting_[k].first].mounted = std::make_shared<const MountedAntenna>(
          std::move(*waiting_[k].second).finish(std::move(answers[k])));
    });
    for_each_job(views_.size(), body_.threads(), [&](std::size_t k) {
      View& view = views_[k];
      view.terminal = std::make_shared<const Terminal>(members_[view.member].mounted, view.basis,
                                                       body_.threads());
    });
    constexpr std::size_t block = 64;
    for_each_job((networks_.size() + block - 1) / block, body_.threads(), [&](std::size_t job) {
      std::vector<const Terminal*> terminals(size_);
      for (std::size_t n = job * block; n < std::min(networks_.size(), (job + 1) * block); ++n) {
        join_network(
            n, std::span(answers).subspan(first_pairs[n], first_pairs[n + 1] - first_pairs[n]),
            terminals);
      }
    });
    return std::move(networks_);
  }

 private:
  /// A member on one basis, which many seats may share.
  struct View {
    std::size_t member;
    std::shared_ptr<const FieldBasis> basis;
    /// The sum of the sizes of its currents, over their strength from afar.
    double cancellation = 1;
    std::shared_ptr<const Terminal> terminal = nullptr;
  };

  [[nodiscard]] const PlacedAntenna& antenna_at(std::size_t seat) const {
    return members_[seats_[seat].member].antenna;
  }

  /// A mesh is solved now, since its currents say how exact the coupling must be. A lone element
  /// waits, so that its scattered field shares the work of the coupling.
  void start_mounting() {
    std::vector<bool> is_seen(members_.size());
    std::vector<std::size_t> now;
    for (const Seat& seat : seats_) {
      const NetworkMember& member = members_[seat.member];
      if (member.mounted || is_seen[seat.member]) {
        continue;
      }
      is_seen[seat.member] = true;
      if (traits_of(member.antenna).has_mesh || !body_.scatters()) {
        now.push_back(seat.member);
      } else {
        waiting_.emplace_back(seat.member,
                              std::make_unique<Mounting>(body_, member.antenna, effort_.mounting));
      }
    }
    for_each_job(now.size(), body_.threads(), [&](std::size_t k) {
      NetworkMember& member = members_[now[k]];
      member.mounted = std::make_shared<const MountedAntenna>(
          Mounting(body_, member.antenna, effort_.mounting, nullptr, effort_.longest_cell)
              .finish());
    });
  }

  /// From an offset on the antenna of a seat to where the others' fields may be singular.
  double distance_to_others(std::size_t seat, Vector3 offset) {
    Network& network = networks_[seat / size_];
    const AntennaModel& own = model_of(antenna_at(seat));
    const AntennaTraits& traits = own.traits();
    const Point3 point = shape_.point_at(seats_[seat].place, offset);
    double nearest = shape_.distance_to_focus(point);
    for (std::size_t other = seat - seat % size_; other < seat - seat % size_ + size_; ++other) {
      if (other == seat) {
        continue;
      }
      const auto [distance, radius] =
          model_of(antenna_at(other)).nearest_to(shape_.offset_of(seats_[other].place, point));
      network.clearance = std::min(network.clearance, distance);
      if (distance < traits.reach) {
        network.spacing =
            std::min(network.spacing, distance / (radius + own.nearest_to(offset).radius));
      }
      nearest = std::min(nearest, distance);
    }
    return network.spacing < 1 ? HUGE_VAL
                               : std::clamp(nearest, traits.least_detail,
                                            std::max(traits.least_detail, 2 * traits.reach));
  }

  /// Neighbouring places mostly have the same basis.
  void face_one_another() {
    const double log_accuracy = basis_log_accuracy(effort_.bases);
    std::vector<std::optional<std::size_t>> last(members_.size() * size_);
    for (std::size_t seat = 0; seat < seats_.size(); ++seat) {
      const std::size_t member = seats_[seat].member;
      auto basis = model_of(antenna_at(seat))
                       .basis(body_.wavenumber(), log_accuracy, [this, seat](Vector3 offset) {
                         return distance_to_others(seat, offset);
                       });
      std::optional<std::size_t>& known = last[member * size_ + seat % size_];
      if (!known || !views_[*known].basis->equals(*basis)) {
        known = views_.size();
        const double cancellation = cancellation_of(members_[member], *basis);
        views_.push_back({member, std::move(basis), cancellation});
      }
      faces_[seat] = *known;
    }
  }

  [[nodiscard]] double cancellation_of(const NetworkMember& member, const FieldBasis& basis) const {
    if (basis.size() == 1) {
      return 1;
    }
    const RealMatrix moments = member.mounted->scatterer().moments(basis);
    double most = 1;
    for (const AntennaCurrent& port : member.mounted->ports) {
      const auto [net, gross] = strength_of(
          basis.nodes(), basis.at_nodes(applied(moments, port.current)), body_.wavenumber());
      most = std::max(most, gross / net);
    }
    return most;
  }

  /// Whether the antenna of a seat, or its own capsule, lies within the capsule of the `other`.
  [[nodiscard]] bool reaches_capsule(std::size_t seat, std::size_t other) const {
    const double capsule = capsule_of(shape_, antenna_at(other));
    return capsule > 0 &&
           model_of(antenna_at(seat))
                   .nearest_to(shape_.offset_of(seats_[seat].place, seats_[other].place))
                   .distance < capsule + capsule_of(shape_, antenna_at(seat));
  }

  /// Returns the index of each network's first, and then the end.
  std::vector<std::size_t> add_pairs(std::vector<Interaction>& requests) {
    const auto currents = [&](std::size_t seat) {
      return CurrentSet{traits_of(antenna_at(seat)).kind, seats_[seat].place,
                        views_[faces_[seat]].basis->nodes()};
    };
    std::vector<std::size_t> firsts{requests.size()};
    double cancellation = 1;
    for (std::size_t n = 0; n < networks_.size(); ++n) {
      for (std::size_t q = n * size_; q < (n + 1) * size_ && networks_[n].spacing >= 1; ++q) {
        for (std::size_t p = n * size_; p < q; ++p) {
          requests.push_back({currents(p), currents(q), effort_.coupling});
          cancellation = std::max(cancellation,
                                  views_[faces_[p]].cancellation * views_[faces_[q]].cancellation);
          networks_[n].capsules_overlap |= reaches_capsule(p, q) || reaches_capsule(q, p);
        }
      }
      firsts.push_back(requests.size());
    }
    for (std::size_t k = firsts.front(); k < requests.size() && cancellation > 1; ++k) {
      requests[k].tolerance = std::max(1e-12, effort_.coupling / cancellation);
    }
    return firsts;
  }

  void join_network(std::size_t n, std::span<const Coupling> couplings,
                    std::vector<const Terminal*>& terminals) {
    Network& network = networks_[n];
    std::size_t ports = 0;
    for (std::size_t s = 0; s < size_; ++s) {
      terminals[s] = views_[faces_[n * size_ + s]].terminal.get();
      ports += terminals[s]->strengths.size();
    }
    if (network.spacing < 1) {
      constexpr double nan = std::numeric_limits<double>::quiet_NaN();
      network.impedances = ImpedanceMatrix(ports);
      std::ranges::fill(network.impedances.entries(),
                        PortImpedance{{nan, nan}, HUGE_VAL, HUGE_VAL});
      return;
    }
    auto [impedances, arriving] = join(terminals, couplings, body_.threads());
    network.impedances = std::move(impedances);
    network.arriving = std::move(arriving);
    network.is_at_limit = std::ranges::any_of(couplings, &Coupling::is_at_limit);
    for (std::size_t s = 0; s < size_ && !network.arriving.empty(); ++s) {
      network.terminals.push_back(views_[faces_[n * size_ + s]].terminal);
    }
  }

  const BodyResponse& body_;
  const BodyShape& shape_;
  std::span<NetworkMember> members_;
  std::span<const Seat> seats_;
  std::size_t size_;
  NetworkEffort effort_;
  std::vector<Network> networks_;
  /// Members whose scattered field is still to come.
  std::vector<std::pair<std::size_t, std::unique_ptr<Mounting>>> waiting_;
  std::vector<View> views_;
  /// For each seat, its view.
  std::vector<std::size_t> faces_;
};

}  // namespace

ComplexColumn Network::current_on(std::size_t seat, const ComplexColumn& port_currents) const {
  if (terminals.empty()) {
    return port_currents.segment(static_cast<Eigen::Index>(seat), 1);
  }
  Eigen::Index first = 0;
  for (std::size_t s = 0; s < seat; ++s) {
    first += terminals[s]->driven[0].cols();
  }
  const Terminal& own = *terminals[seat];
  const MultipleScattering& system = *own.mounted->system;
  const ComplexColumn field = own.mounted->scatterer().moment_factor() *
                              projected(own.mounted->scatterer().moments(*own.basis),
                                        product(arriving[seat], port_currents));
  return product(system.driven(Grade::fine),
                 ComplexColumn(port_currents.segment(first, own.driven[0].cols()))) -
         system.induced(Grade::fine, field);
}

std::vector<Network> solve_networks(const BodyResponse& body, std::span<NetworkMember> members,
                                    std::span<const Seat> seats, std::size_t size,
                                    const NetworkEffort& effort) {
  return NetworkSolver(body, members, seats, size, effort).solve();
}

}  // namespace creepwave
