#include "network/drive.hpp"

#include "numeric/reactions.hpp"

namespace creepwave {

namespace {

/// The same as moments.
std::array<ComplexColumn, 2> for_unit_resistance(const MountedAntenna& mounted, double resistance,
                                                 const FieldBasis& basis,
                                                 const std::array<ComplexColumn, 2>& moments) {
  const Complex unit = mounted.scatterer().moment_factor() *
                       moment_phase(traits_of(mounted.antenna).kind) / std::sqrt(resistance);
  const ComplexColumn own = unit * moments[0];
  return {own, unit * moments[1] + basis.tail_of(own, 2)};
}

}  // namespace

std::array<std::vector<Complex>, 2> currents_at_nodes(const MountedAntenna& mounted,
                                                      double resistance, const FieldBasis& basis,
                                                      const std::array<ComplexColumn, 2>& moments) {
  const auto [own, change] = for_unit_resistance(mounted, resistance, basis, moments);
  return {basis.at_nodes(own), basis.at_nodes(change)};
}

double apparent_distance(const BodyResponse& body, std::size_t home, std::size_t region) {
  constexpr double radians = 4;
  if (region > 0 && body.shape().material_of(region).is_perfect_conductor()) {
    return HUGE_VAL;
  }
  const double index = std::abs(body.medium(region).index);
  return index > std::abs(body.medium(home).index) ? radians / (index * body.wavenumber())
                                                   : HUGE_VAL;
}

double apparent_distance(const BodyResponse& body, std::size_t home) {
  constexpr double most_loss = 0.05;
  double least = HUGE_VAL;
  for (std::size_t region = 1; region <= body.shape().interfaces().size(); ++region) {
    if (const double own = apparent_distance(body, home, region);
        own < least && std::arg(body.medium(region).index) < most_loss) {
      least = own;
    }
  }
  return least;
}

DistanceFrom near_body(const BodyShape& body) {
  return [&body](const PlacedAntenna& antenna) { return room_round(body, antenna); };
}

/// A power is the reaction of the currents with their image, but only a coil's patterns say so.
DistanceFrom for_powers(const BodyResponse& body) {
  return [&body](const PlacedAntenna& antenna) {
    const AntennaModel& model = model_of(antenna);
    const double least = model.is_inductive(surroundings_of(body, antenna))
                             ? model.height(body.shape(), antenna.place()).room
                             : 0;
    return [least, room = room_round(body.shape(), antenna)](Vector3 offset) {
      return room(offset) + least;
    };
  };
}

/// A plane wave's field, with what the body scatters of it, is smooth across the interfaces too.
DistanceFrom from_afar(const BodyShape& body) {
  return [&body](const PlacedAntenna& antenna) {
    return [&body, room = room_round(body, antenna), place = antenna.place(),
            most = 2 * traits_of(antenna).reach](Vector3 offset) {
      return std::max(room(offset),
                      std::min(most, body.distance_to_focus(body.point_at(place, offset)) / 2));
    };
  };
}

void add_point_currents(const FedAntenna& antenna, std::span<const FedAntennas> drives,
                        double tolerance, const std::function<double(Vector3)>& distance,
                        std::span<DrivenArray> found) {
  const MountedAntenna& mounted = antenna.mounted;
  const Scatterer& scatterer = mounted.scatterer();
  const AntennaTraits& traits = traits_of(mounted.antenna);
  const auto basis =
      model_of(mounted.antenna)
          .basis_with_charges(scatterer.surroundings(), basis_log_accuracy(tolerance), distance);
  const RealMatrix on_basis = scatterer.moments(*basis);
  const bool is_exact = !traits.has_mesh && drives.front().currents.size() == 1;
  for (std::size_t k = 0; k < drives.size(); ++k) {
    const AntennaCurrent& whole = drives[k].whole;
    const double power = whole.impedance.real();
    const auto& [current, changed] = drives[k].currents[antenna.index];
    const auto [moments, change] = for_unit_resistance(
        mounted, power, *basis, {applied(on_basis, current), applied(on_basis, changed)});
    DrivenCurrents own{.kind = traits.kind,
                       .place = antenna.placed.place(),
                       .elements = {basis->nodes().begin(), basis->nodes().end()},
                       .moments = basis->at_nodes(moments),
                       .change = is_exact ? std::vector<Complex>() : basis->at_nodes(change),
                       .capsule_radius = scatterer.surroundings().capsule_radius,
                       .emitted = drives[k].powers[antenna.index].emitted / power,
                       .emitted_error = drives[k].powers[antenna.index].emitted_error / power};
    if (const CurrentPatterns* patterns = basis->patterns()) {
      const double wavenumber = scatterer.surroundings().wavenumber;
      own.split = std::make_shared<const DrivenCurrents>(
          DrivenCurrents{.place = own.place,
                         .elements = patterns->split_elements(),
                         .moments = patterns->split_moments(moments, wavenumber),
                         .change = patterns->split_moments(change, wavenumber),
                         .is_split = true});
    }
    DrivenArray& driven = found[k];
    driven.antennas.push_back(std::move(own));
    driven.ripple = std::max(driven.ripple, basis->ripple());
    driven.scale_error = whole.error.for_each_watt() / 2 + driven.ripple;
    driven.phase_error = whole.error.common / 2;
    driven.change_size = whole.change_size;
    driven.ohmic_share = whole.ohmic_resistance / power;
    driven.outer_error = whole.outer_error;
  }
}

std::vector<DrivenArray> as_point_currents(const SolvedArray& solved, const PortCurrents& drives,
                                           double tolerance, const DistanceFrom& distance) {
  const std::vector<FedAntennas> fed = solved.fed(drives);
  std::vector<DrivenArray> found(fed.size());
  for (std::size_t antenna = 0; antenna < solved.array().antennas().size(); ++antenna) {
    const PlacedAntenna& own = solved.array().antennas()[antenna];
    add_point_currents({own, *solved.circuit().antennas()[antenna], antenna}, fed, tolerance,
                       distance(own), found);
  }
  return found;
}

// With one port, both errors are a quarter of ImpedanceError::worst, or less.
ArrayDriver::ArrayDriver(const BodyResponse& body, const AntennaArray& array, double tolerance)
    : body_(body),
      tolerance_(tolerance),
      solver_(body.shape(), array,
              {.tolerance = (array.waves().empty() && array.ports() == 1 ? 2 : 0.7) * tolerance}) {}

SolvedArray ArrayDriver::solve(double tolerance) const {
  return solver_.solve(body_, tolerance_ / tolerance);
}

DrivenArray ArrayDriver::drive(double tolerance, const DistanceFrom& distance) const {
  const SolvedArray solved = solve(tolerance);
  return std::move(as_point_currents(solved, solved.own_drive(), tolerance, distance).front());
}

}  // namespace creepwave
