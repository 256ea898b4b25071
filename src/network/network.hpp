#pragma once

#include <memory>
#include <span>
#include <vector>

#include "network/terminal.hpp"

namespace creepwave {

/// An antenna, which stands for itself at all the places that the body's symmetry makes alike.
struct NetworkMember {
  PlacedAntenna antenna;
  /// Null until it is solved.
  std::shared_ptr<const MountedAntenna> mounted = nullptr;
};

/// A member at one of those places.
struct Seat {
  std::size_t member;
  Point3 place;
};

struct NetworkEffort {
  /// For each antenna by itself, and for the bases on which they see one another.
  double mounting;
  double bases;
  /// For the fields between them.
  double coupling;
  /// Of the first mesh of a member that is still to be solved.
  double longest_cell = HUGE_VAL;
};

/// How near some antennas come to one another.
struct Approach {
  /// The least distance from a mesh to another antenna, and of that over the sum of their radii.
  double clearance = HUGE_VAL;
  double spacing = HUGE_VAL;
  /// Those of the second.
  std::array<std::size_t, 2> seats{};
};

/// What the other antennas' fields drive in one whose ports are open, in its scatterer's unknowns.
struct InducedCurrents {
  ComplexMatrix values;
  /// A change of them like their error.
  ComplexMatrix change;
};

/// Any number of antennas and ports on one body, at one frequency.
struct Network {
  /// NaN, with infinite errors, if two antennas touch.
  ImpedanceMatrix impedances;
  Approach closest = {};
  /// Each capsule is solved as if alone, which says nothing of two that overlap.
  bool capsules_overlap = false;
  /// Whether a tighter tolerance for the coupling would give no more.
  bool is_at_limit = false;

  /// For each seat. Empty if they touch, or if none has a mesh.
  std::vector<std::shared_ptr<const Terminal>> terminals = {};
  /// As JoinedTerminals::arriving.
  std::vector<std::array<ComplexMatrix, 2>> arriving = {};
  /// For each seat, or for none: what the other coils' fields add to the loss in its metal, as a
  /// Hermitian form in the ports' currents.
  std::vector<ComplexMatrix> proximity_losses = {};
  /// With those, what that adds to the impedances. No field in the body carries it.
  ComplexMatrix proximity_impedances = {};
  /// If a coil is behind a shunt part, those voltages are at its feed, and change its current. For
  /// 1 A at each port, these are then the feeds' currents, and the ports' that give them without.
  ComplexMatrix feed_currents = {};
  ComplexMatrix acting_currents = {};

  /// For each column of currents at the ports, and of their change. Empty without a mesh.
  [[nodiscard]] InducedCurrents induced_on(std::size_t seat, const ComplexMatrix& port_currents,
                                           const ComplexMatrix& change) const;
};

/// The bases on which the antennas of some networks see one another, and what the body is asked.
struct NetworkLayout {
  /// A member on one basis, which many seats may share.
  struct View {
    std::size_t member;
    std::shared_ptr<const FieldBasis> basis;
    /// The sum of the sizes of its currents, over their strength from afar.
    double cancellation = 1;
  };

  /// With how near their antennas come, and nothing else.
  std::vector<Network> networks;
  std::vector<View> views = {};
  /// For each seat, its view.
  std::vector<std::size_t> faces = {};
  std::vector<Interaction> requests = {};
  /// For each pair of each network, its request; and for each network its first pair, and the end.
  std::vector<std::size_t> pairs = {};
  std::vector<std::size_t> first_pairs = {0};
};

/// The members that have a mesh must be mounted.
NetworkLayout lay_out_networks(const BodyResponse& body, std::span<const NetworkMember> members,
                               std::span<const Seat> seats, std::size_t size,
                               const NetworkEffort& effort);

/// The answers to a layout's requests.
struct KnownCouplings {
  std::shared_ptr<const NetworkLayout> layout;
  std::vector<Coupling> couplings;
};

/// A network for each `size` of the `seats`, all of which share their work. Solves the members that
/// it needs, if they are not yet.
std::vector<Network> solve_networks(const BodyResponse& body, std::span<NetworkMember> members,
                                    std::span<const Seat> seats, std::size_t size,
                                    const NetworkEffort& effort,
                                    const KnownCouplings* known = nullptr);

}  // namespace creepwave
