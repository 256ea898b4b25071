#include "network/network.hpp"

#include <algorithm>
#include <limits>

#include "network/coil_proximity.hpp"
#include "numeric/parallel.hpp"
#include "numeric/reactions.hpp"

namespace creepwave {
namespace {

class NetworkSolver {
 public:
  NetworkSolver(const BodyResponse& body, std::span<NetworkMember> members,
                std::span<const Seat> seats, std::size_t size, const NetworkEffort& effort)
      : body_(body), members_(members), seats_(seats), size_(size), effort_(effort) {}

  std::vector<Network> solve(const KnownCouplings* known) && {
    start_mounting();
    layout_ = known != nullptr ? *known->layout
                               : lay_out_networks(body_, members_, seats_, size_, effort_);
    std::vector<Interaction>& requests = layout_.requests;
    if (known != nullptr) {
      requests.clear();
    }
    const std::size_t first_waiting = requests.size();
    for (const auto& [member, mounting] : waiting_) {
      requests.push_back(mounting->request());
    }
    std::vector<Coupling> answers = body_.couple(requests);
    for_each_job(waiting_.size(), body_.threads(), [&](std::size_t k) {
      members_[waiting_[k].first].mounted = std::make_shared<const MountedAntenna>(
          std::move(*waiting_[k].second).finish(std::move(answers[first_waiting + k])));
    });
    const std::vector<Coupling>& between = known != nullptr ? known->couplings : answers;
    terminals_.resize(layout_.views.size());
    for_each_job(terminals_.size(), body_.threads(), [&](std::size_t k) {
      const NetworkLayout::View& view = layout_.views[k];
      terminals_[k] = std::make_shared<const Terminal>(members_[view.member].mounted, view.basis,
                                                       body_.threads());
    });
    constexpr std::size_t block = 64;
    for_each_job((layout_.networks.size() + block - 1) / block, body_.threads(),
                 [&](std::size_t job) {
                   std::vector<const Terminal*> terminals(size_);
                   std::vector<const Coupling*> couplings;
                   for (std::size_t n = job * block;
                        n < std::min(layout_.networks.size(), (job + 1) * block); ++n) {
                     couplings.clear();
                     for (std::size_t pair = layout_.first_pairs[n];
                          pair < layout_.first_pairs[n + 1]; ++pair) {
                       couplings.push_back(&between[layout_.pairs[pair]]);
                     }
                     join_network(n, couplings, terminals);
                   }
                 });
    return std::move(layout_.networks);
  }

 private:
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

  [[nodiscard]] Neighbours neighbours_in(std::size_t n) const {
    return {body_, members_, seats_.subspan(n * size_, size_)};
  }

  void join_network(std::size_t n, std::span<const Coupling* const> couplings,
                    std::vector<const Terminal*>& terminals) {
    Network& network = layout_.networks[n];
    std::size_t ports = 0;
    for (std::size_t s = 0; s < size_; ++s) {
      terminals[s] = terminals_[layout_.faces[n * size_ + s]].get();
      ports += terminals[s]->strengths.size();
    }
    if (network.closest.spacing < 1) {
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
      network.terminals.push_back(terminals_[layout_.faces[n * size_ + s]]);
    }
    add_coil_proximity(neighbours_in(n), effort_.coupling, body_.threads(), network);
  }

  const BodyResponse& body_;
  std::span<NetworkMember> members_;
  std::span<const Seat> seats_;
  std::size_t size_;
  NetworkEffort effort_;
  NetworkLayout layout_;
  /// Members whose scattered field is still to come.
  std::vector<std::pair<std::size_t, std::unique_ptr<Mounting>>> waiting_;
  /// For each view.
  std::vector<std::shared_ptr<const Terminal>> terminals_;
};

}  // namespace

InducedCurrents Network::induced_on(std::size_t seat, const ComplexMatrix& port_currents,
                                    const ComplexMatrix& change) const {
  // At a bend the coarse mesh shows only a part of the error.
  constexpr double mesh_margin = 2;
  if (terminals.empty() || terminals[seat]->induced[0].size() == 0) {
    return {};
  }
  const Terminal& own = *terminals[seat];
  const MultipleScattering& system = *own.mounted->system;
  const RealMatrix reactions = -own.moments.transpose();
  const auto& [exact, changed] = arriving[seat];
  const ComplexMatrix fields = product(reactions, product(exact, port_currents));
  const ComplexMatrix more =
      product(reactions, ComplexMatrix(product(exact, change) + product(changed, port_currents)));
  const ComplexMatrix values = system.induced(Grade::fine, fields);
  return {values, mesh_margin * (values - system.induced(Grade::coarse, fields)) +
                      system.induced(Grade::fine, more)};
}

std::vector<Network> solve_networks(const BodyResponse& body, std::span<NetworkMember> members,
                                    std::span<const Seat> seats, std::size_t size,
                                    const NetworkEffort& effort, const KnownCouplings* known) {
  return NetworkSolver(body, members, seats, size, effort).solve(known);
}

}  // namespace creepwave
