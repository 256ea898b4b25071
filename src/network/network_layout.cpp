#include <algorithm>
#include <map>

#include "network/neighbours.hpp"
#include "network/network.hpp"
#include "numeric/reactions.hpp"

namespace creepwave {
namespace {

class LayoutMaker {
 public:
  LayoutMaker(const BodyResponse& body, std::span<const NetworkMember> members,
              std::span<const Seat> seats, std::size_t size, const NetworkEffort& effort)
      : body_(body),
        shape_(body.shape()),
        members_(members),
        seats_(seats),
        size_(size),
        effort_(effort),
        layout_{.networks = std::vector<Network>(seats.size() / size),
                .faces = std::vector<std::size_t>(seats.size())} {}

  NetworkLayout make() && {
    face_one_another();
    add_pairs();
    return std::move(layout_);
  }

 private:
  [[nodiscard]] const PlacedAntenna& antenna_at(std::size_t seat) const {
    return members_[seats_[seat].member].antenna;
  }

  [[nodiscard]] Neighbours neighbours_in(std::size_t n) const {
    return {body_, members_, seats_.subspan(n * size_, size_)};
  }

  /// Neighbouring places mostly have the same basis, so each is sought among its member's last.
  void face_one_another() {
    constexpr std::ptrdiff_t most_tried = 6;
    const double log_accuracy = basis_log_accuracy(effort_.bases);
    std::vector<std::vector<std::size_t>> known(members_.size());
    for (std::size_t seat = 0; seat < seats_.size(); ++seat) {
      const std::size_t member = seats_[seat].member;
      auto basis =
          neighbours_in(seat / size_)
              .facing_basis(seat % size_, log_accuracy, layout_.networks[seat / size_].closest);
      std::vector<std::size_t>& own = known[member];
      const auto end = own.rbegin() + std::min(most_tried, std::ssize(own));
      const auto same = std::find_if(own.rbegin(), end, [&](std::size_t view) {
        return layout_.views[view].basis->equals(*basis);
      });
      if (same != end) {
        layout_.faces[seat] = *same;
        continue;
      }
      layout_.faces[seat] = own.emplace_back(layout_.views.size());
      const double cancellation = cancellation_of(members_[member], *basis);
      layout_.views.push_back({member, std::move(basis), cancellation});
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

  /// The same for two pairs of meshes that stand alike, to well within their tightest tolerance.
  [[nodiscard]] std::vector<double> stance_of(std::size_t p, std::size_t q) const {
    constexpr double steps = 1e11;
    const Vector3 offset = body_.wavenumber() * shape_.offset_of(seats_[p].place, seats_[q].place);
    const std::array<Vector3, 3> axes = shape_.axes_at(seats_[p].place, seats_[q].place);
    std::vector<double> key{static_cast<double>(layout_.faces[p]),
                            static_cast<double>(layout_.faces[q])};
    const double reach = std::max(traits_of(antenna_at(p)).reach, traits_of(antenna_at(q)).reach);
    for (const auto& [x, y, z] :
         {(1 / std::min(1.0, body_.wavenumber() * reach)) * offset, axes[0], axes[1]}) {
      key.insert(key.end(), {std::round(steps * x), std::round(steps * y), std::round(steps * z)});
    }
    return key;
  }

  void add_pairs() {
    std::vector<Interaction>& requests = layout_.requests;
    const auto currents = [&](std::size_t seat) {
      return layout_.views[layout_.faces[seat]].basis->set(traits_of(antenna_at(seat)).kind,
                                                           seats_[seat].place);
    };
    const auto is_coil = [&](std::size_t seat) {
      const auto& mounted = members_[seats_[seat].member].mounted;
      return mounted && is_inductive(*mounted);
    };
    std::map<std::vector<double>, std::size_t> stances;
    double cancellation = 1;
    for (std::size_t n = 0; n < layout_.networks.size(); ++n) {
      Network& network = layout_.networks[n];
      for (std::size_t q = n * size_; q < (n + 1) * size_ && network.closest.spacing >= 1; ++q) {
        for (std::size_t p = n * size_; p < q; ++p) {
          // An even array has few pairs that differ.
          const bool may_repeat = size_ > 2 && traits_of(antenna_at(q)).has_mesh;
          layout_.pairs.push_back(
              may_repeat ? stances.try_emplace(stance_of(p, q), requests.size()).first->second
                         : requests.size());
          if (layout_.pairs.back() == requests.size()) {
            requests.push_back({currents(p), currents(q), effort_.coupling});
            requests.back().is_inductive = is_coil(p) && is_coil(q);
          }
          cancellation = std::max(cancellation, layout_.views[layout_.faces[p]].cancellation *
                                                    layout_.views[layout_.faces[q]].cancellation);
          network.capsules_overlap |= neighbours_in(n).capsules_overlap(p % size_, q % size_);
        }
      }
      layout_.first_pairs.push_back(layout_.pairs.size());
    }
    for (Interaction& request : requests) {
      request.cancellation = cancellation;
    }
  }

  const BodyResponse& body_;
  const BodyShape& shape_;
  std::span<const NetworkMember> members_;
  std::span<const Seat> seats_;
  std::size_t size_;
  NetworkEffort effort_;
  NetworkLayout layout_;
};

}  // namespace

NetworkLayout lay_out_networks(const BodyResponse& body, std::span<const NetworkMember> members,
                               std::span<const Seat> seats, std::size_t size,
                               const NetworkEffort& effort) {
  return LayoutMaker(body, members, seats, size, effort).make();
}

}  // namespace creepwave
