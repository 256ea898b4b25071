#include "network/coil_proximity.hpp"

#include <algorithm>

#include "antennas/proximity/proximity.hpp"
#include "matching/chain.hpp"

namespace creepwave {
namespace {

/// A coil with its slices, and the currents on those for 1 A at each port of the network.
struct SlicedCoil {
  std::size_t seat;
  std::vector<Slice> slices;
  ComplexMatrix currents;
};

/// About the field that a coil gives at a distance, over that on the surface of a wire there which
/// has the same current.
double field_share_from(const AntennaTraits& coil, double distance, double radius) {
  return radius * coil.length * coil.reach / (2 * distance * std::pow(distance + coil.reach, 2));
}

std::vector<Slice> slices_of_pair(const Neighbours& neighbours, const SlicedCoil& first,
                                  const SlicedCoil& second) {
  const Point3 from = neighbours.seats[first.seat].place;
  const Point3 to = neighbours.seats[second.seat].place;
  const std::array<Vector3, 3> axes = neighbours.shape().axes_at(from, to);
  std::vector<Slice> slices = first.slices;
  for (Slice slice : second.slices) {
    slice.curve = mapped(slice.curve,
                         [&](Vector3 v) { return v.x * axes[0] + v.y * axes[1] + v.z * axes[2]; });
    slice.curve.start = slice.curve.start + neighbours.shape().offset_of(from, to);
    slice.antenna = 1;
    slices.push_back(slice);
  }
  return slices;
}

void add_coil_pair(const Neighbours& neighbours, const SlicedCoil& first, const SlicedCoil& second,
                   int threads, Network& network) {
  const Surroundings& surroundings =
      network.terminals[first.seat]->mounted->scatterer().surroundings();
  ComplexMatrix currents(first.currents.rows() + second.currents.rows(), first.currents.cols());
  currents << first.currents, second.currents;
  const Proximity both(slices_of_pair(neighbours, first, second), Multipoles::magnetic);
  const Proximity::Effect together = both.effect(surroundings, currents, threads);
  const Proximity::Effect apart = both.apart().effect(surroundings, currents, threads);
  for (Eigen::Index i = 0; i < currents.cols(); ++i) {
    for (Eigen::Index j = 0; j <= i; ++j) {
      const Complex added = together.impedances(i, j) - apart.impedances(i, j);
      PortImpedance& entry =
          network.impedances(static_cast<std::size_t>(i), static_cast<std::size_t>(j));
      entry.value += added;
      entry.error += together.rel_err * std::abs(added);
      entry.real_error += together.rel_err * std::abs(added.real());
    }
  }
  if (network.proximity_losses.empty()) {
    network.proximity_impedances.setZero(currents.cols(), currents.cols());
  }
  network.proximity_impedances += together.impedances - apart.impedances;
  network.proximity_losses.resize(network.terminals.size(),
                                  ComplexMatrix::Zero(currents.cols(), currents.cols()));
  network.proximity_losses[first.seat] += together.losses[0] - apart.losses[0];
  network.proximity_losses[second.seat] += together.losses[1] - apart.losses[1];
}

/// Behind a shunt part, the effect also changes the coil's current. It is a voltage v in series
/// with the feed, which acts there as a current of -C v at the radio, with A and C of the match's
/// chain matrix. The feeds' currents for 1 A at the ports are the transpose of A - Z C.
void feed_back_through_matches(Network& network) {
  const Eigen::Index ports = network.proximity_impedances.rows();
  ComplexColumn a = ComplexColumn::Ones(ports);
  ComplexColumn c = ComplexColumn::Zero(ports);
  Eigen::Index port = 0;
  for (const auto& terminal : network.terminals) {
    const MountedAntenna& mounted = *terminal->mounted;
    if (const auto& match = traits_of(mounted.antenna).match; match && is_inductive(mounted)) {
      const Chain chain(*match, mounted.scatterer().surroundings().frequency, Chain::Units::own);
      a[port] = chain.voltage().of_voltage;
      c[port] = chain.current().of_voltage;
    }
    port += std::ssize(mounted.ports);
  }
  if (c.isZero(0)) {
    return;
  }
  const ComplexMatrix added = network.proximity_impedances;
  const ComplexMatrix identity = ComplexMatrix::Identity(ports, ports);
  const ComplexMatrix at_feeds =
      ComplexMatrix(a.asDiagonal()) -
      (network.impedances.dense(&PortImpedance::value) - added) * c.asDiagonal();
  const ComplexMatrix voltages = Factors(at_feeds).solve(added);
  const ComplexMatrix& acting = network.acting_currents =
      Factors(identity + c.asDiagonal() * voltages).solve(identity);
  const ComplexMatrix more = product(added, ComplexMatrix(acting - identity));
  for (Eigen::Index i = 0; i < ports; ++i) {
    for (Eigen::Index j = 0; j <= i; ++j) {
      network.impedances(static_cast<std::size_t>(i), static_cast<std::size_t>(j)).value +=
          more(i, j);
    }
  }
  network.proximity_impedances = product(voltages, acting);
  network.feed_currents = product(ComplexMatrix(at_feeds.transpose()), acting);
  for (ComplexMatrix& loss : network.proximity_losses) {
    loss = product(ComplexMatrix(acting.adjoint()), product(loss, acting));
  }
}

}  // namespace

void add_coil_proximity(const Neighbours& neighbours, double negligible, int threads,
                        Network& network) {
  const auto ports = static_cast<Eigen::Index>(network.impedances.ports());
  std::vector<SlicedCoil> coils;
  Eigen::Index port = 0;
  for (std::size_t seat = 0; seat < network.terminals.size(); ++seat) {
    const MountedAntenna& mounted = *network.terminals[seat]->mounted;
    const AntennaModel& model = model_of(mounted.antenna);
    if (is_inductive(mounted)) {
      ComplexMatrix currents = network
                                   .induced_on(seat, ComplexMatrix::Identity(ports, ports),
                                               ComplexMatrix::Zero(ports, ports))
                                   .values;
      currents.col(port) += mounted.ports.front().current;
      coils.push_back({seat, model.slices(), mounted.scatterer().on_slices(currents)});
    }
    port += std::ssize(mounted.ports);
  }
  std::erase_if(coils, [](const SlicedCoil& coil) { return coil.slices.empty(); });
  for (const SlicedCoil& second : coils) {
    for (const SlicedCoil* first = coils.data(); first < &second; ++first) {
      const AntennaTraits& a = traits_of(neighbours.antenna_at(first->seat));
      const AntennaTraits& b = traits_of(neighbours.antenna_at(second.seat));
      const double distance = std::max(network.closest.clearance,
                                       distance_between(neighbours.seats[first->seat].place,
                                                        neighbours.seats[second.seat].place) -
                                           a.reach - b.reach);
      // What their moments lose is a share of their mutual impedance at any distance.
      if (field_share_from(a, distance, second.slices.front().radius) +
                  field_share_from(b, distance, first->slices.front().radius) >
              negligible ||
          moment_lost(first->slices) + moment_lost(second.slices) > negligible / 10) {
        add_coil_pair(neighbours, *first, second, threads, network);
      }
    }
  }
  if (!network.proximity_losses.empty()) {
    feed_back_through_matches(network);
  }
}

}  // namespace creepwave
