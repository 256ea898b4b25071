#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "creepwave/transfer.hpp"
#include "network/mounted_sweep.hpp"
#include "network/network.hpp"

namespace creepwave {

class EndSweeps;

/// A transmitter, and a receiver at some places. All must outlive what solves them.
struct LinkJob {
  const AnyBody& body;
  const PlacedAntenna& tx;
  const PlacedAntenna& rx;
  std::span<const Point3> places;
  PortReference z0;
  Options options;
  /// Without them they are 0.
  bool with_efficiencies = true;
  /// Whether the tolerance holds for the best terminations too, and whether their losses are found.
  bool with_terminations = false;
  bool with_losses = false;
  /// False if the frequencies are already the nodes of an interpolation.
  bool interpolates = true;
};

inline bool has_any_mesh(const LinkJob& job) {
  return traits_of(job.tx).has_mesh || traits_of(job.rx).has_mesh;
}

/// The antennas of a job that differ: the transmitter, and then the receiver at each place that
/// symmetry does not make like another.
struct LinkEnds {
  std::vector<PlacedAntenna> antennas;
  /// For each place, its receiver among them.
  std::vector<std::size_t> receivers;

  explicit LinkEnds(const LinkJob& job);
};

/// Throws InputError for what is past a limit at this frequency.
std::vector<ModelWarning> check_links(const LinkJob& job, const LinkEnds& ends, double frequency);

/// The antenna of a link whose Q is farthest above the most that one of its size can have.
struct SharpestEnd {
  std::size_t end = 0;
  double q = 0;
  double most_q = 1;
};

/// An end of a link beside the body, without the other.
struct LoneEnd {
  double resistance = 0;
  double stored_reactance = 0;
};

/// What a link between two meshes was made from.
struct LinkParts {
  ImpedanceMatrix impedances;
  std::array<LoneEnd, 2> alone;
  /// With no port.
  PowerTransfer transfer = {};
  /// Kept only until its losses are found.
  std::shared_ptr<const Network> network = nullptr;
};

struct SolvedLink {
  TwoPort port;
  /// Of its S21, absolute. Near a null `rel_err` is relative to a floor.
  double s21_error = 0;
  /// In dB: what the matched gain would lose to antennas of a real Q, and the same for the S21 of
  /// the two-port, in which only a tuned antenna is matched.
  std::array<double, 2> matching_losses{};
  SharpestEnd sharpest = {};
  /// Whether conductors are too near for the model, and whether more effort would not help.
  bool is_crowded = false;
  bool is_settled = false;
  /// Null unless both ends have a mesh.
  std::shared_ptr<LinkParts> parts = nullptr;

  /// The worst of its errors that a tighter network lessens.
  [[nodiscard]] double worst_error() const {
    return std::max(port.matched.rel_err, parts ? parts->transfer.rel_err : 0);
  }
};

/// For a place, from its network's impedances.
SolvedLink link_of(const LinkJob& job, double frequency, std::size_t place,
                   ImpedanceMatrix impedances, const std::array<LoneEnd, 2>& alone);

/// The tolerances of a link's parts, for a link that is to have this one.
NetworkEffort link_effort(const LinkJob& job, double tolerance);

/// The seats of the two-ports at some places, for members that are as LinkEnds::antennas but
/// for the `skipped` ones after the transmitter.
std::vector<Seat> seats_of(const LinkJob& job, const LinkEnds& ends,
                           std::span<const std::size_t> places, std::size_t skipped = 0);

/// At one frequency. `members` and `skipped` are as for seats_of. It solves the members that are
/// not yet, and leaves them so.
std::vector<SolvedLink> solve_link_block(const LinkJob& job, const LinkEnds& ends,
                                         const BodyResponse& body,
                                         std::vector<NetworkMember>& members, std::size_t skipped,
                                         std::span<const std::size_t> places,
                                         std::optional<KnownCouplings> known);

/// For each of `frequencies`, at each place. Each frequency is solved by itself, though antennas
/// that have a mesh share the body's fields among them.
std::vector<std::vector<SolvedLink>> solve_links(const LinkJob& job, const LinkEnds& ends,
                                                 std::span<const double> frequencies);

std::vector<std::vector<SolvedLink>> solve_links(const LinkJob& job, const LinkEnds& ends,
                                                 std::span<const double> frequencies,
                                                 EndSweeps& sweeps);

/// The same, but where no antenna can resonate a dense sweep is interpolated.
std::vector<std::vector<SolvedLink>> sweep_solved_links(const LinkJob& job, const LinkEnds& ends,
                                                        std::span<const double> frequencies);

/// For two coils that are far below their resonances. Empty for a frequency that is not served.
std::vector<std::vector<SolvedLink>> interpolate_coil_links(const LinkJob& job,
                                                            const LinkEnds& ends,
                                                            std::span<const double> frequencies);

/// With the checks before, and all the warnings after.
WithWarnings<std::vector<std::vector<TwoPort>>> checked_two_ports(
    const LinkJob& job, std::span<const double> frequencies);

}  // namespace creepwave
