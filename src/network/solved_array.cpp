#include "network/solved_array.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "bodies/warnings.hpp"
#include "network/neighbours.hpp"
#include "text/context.hpp"

namespace creepwave {
namespace {

/// Of the functions in which the antennas see one another. Their system takes about 2 GB.
constexpr Eigen::Index most_facing_functions = 5000;

Approach closest_among(const Neighbours& neighbours) {
  Approach closest;
  Eigen::Index functions = 0;
  for (std::size_t seat = 0; seat < neighbours.seats.size(); ++seat) {
    functions +=
        neighbours.facing_basis(seat, basis_log_accuracy(antenna_options.tolerance), closest)
            ->size();
  }
  if (functions > most_facing_functions && closest.spacing >= least_spacing) {
    throw InputError(fmt::format(
        "the fields between these antennas need {} unknowns, and the limit is {}; use fewer or "
        "simpler antennas, or more room between them",
        functions, most_facing_functions));
  }
  return closest;
}

void check_spacing(const BodyResponse& body, const Seating& seating,
                   std::vector<ModelWarning>& warnings) {
  const Neighbours neighbours{body, seating.members, seating.seats};
  const auto pair_of = [&](std::size_t a, std::size_t b) {
    return fmt::format("antennas {} ({}) and {} ({})", a + 1, neighbours.antenna_at(a).name(),
                       b + 1, neighbours.antenna_at(b).name());
  };
  const auto is_point = [&](std::size_t seat) {
    return !traits_of(neighbours.antenna_at(seat)).has_mesh;
  };
  for (std::size_t b = 0; b < seating.seats.size(); ++b) {
    body.check_observers(seating.seats.front().place, {&seating.seats[b].place, 1});
    for (std::size_t a = 0; a < b; ++a) {
      if (is_point(a) && is_point(b) &&
          body.shape().coincide(seating.seats[a].place, seating.seats[b].place)) {
        throw InputError(pair_of(a, b) + " overlap: they are at one place; move one of them");
      }
      if (neighbours.capsules_overlap(a, b)) {
        throw InputError(pair_of(a, b) +
                         " overlap: one reaches into the other's capsule; move one "
                         "of them");
      }
    }
  }
  const Approach closest = closest_among(neighbours);
  const std::string pair = pair_of(closest.seats[0], closest.seats[1]);
  if (closest.spacing < 1) {
    throw InputError(pair +
                     " overlap: their wires touch or cross; move one of them, or join them "
                     "in one deck");
  }
  if (closest.spacing < least_spacing) {
    throw InputError(fmt::format(
        "{} almost overlap: their axes are {:.2g} times the sum of their radii apart, and the "
        "model needs {:g}; move one of them, or make them thinner",
        pair, closest.spacing, least_spacing));
  }
  if (closest.spacing < least_quiet_spacing) {
    warnings.emplace_back(
        ModelWarning::Subject::assumption, "crowded",
        fmt::format("{} are only {:.2g} times the sum of their radii apart, where a current is not "
                    "the same all round its wire; expect errors of up to {:.0f} % beyond rel_err",
                    pair, closest.spacing, std::ceil(100 * crowding_error(closest.spacing))));
  }
}

Network network_of(const BodyResponse& body, Seating& seating, double tolerance,
                   double longest_cell) {
  if (seating.seats.size() > 1) {
    const NetworkEffort effort{tolerance, std::min(1e-2, 2 * tolerance),
                               std::max(1e-14, 0.2 * tolerance), longest_cell};
    return std::move(
        solve_networks(body, seating.members, seating.seats, seating.seats.size(), effort).front());
  }
  auto& [antenna, mounted] = seating.members.front();
  if (!mounted) {
    mounted = std::make_shared<const MountedAntenna>(
        Mounting(body, antenna, tolerance, nullptr, longest_cell).finish());
  }
  return {.impedances = own_impedances(*mounted)};
}

std::vector<const MountedAntenna*> mounted_at_seats(const Seating& seating) {
  std::vector<const MountedAntenna*> mounted;
  mounted.reserve(seating.seats.size());
  for (const Seat& seat : seating.seats) {
    mounted.push_back(seating.members[seat.member].mounted.get());
  }
  return mounted;
}

}  // namespace

Seating::Seating(const BodyShape& body, const AntennaArray& array) {
  std::map<std::pair<std::string_view, std::array<double, 3>>, std::size_t> known;
  for (const PlacedAntenna& antenna : array.antennas()) {
    const auto [rho, phi, z] = body.representative(antenna.place());
    const auto [entry, is_new] =
        known.try_emplace({traits_of(antenna).identity, {rho, phi, z}}, members.size());
    if (is_new) {
      members.push_back({antenna});
    }
    seats.push_back({entry->second, antenna.place()});
  }
}

std::vector<ModelWarning> check_array(const BodyResponse& body, const AntennaArray& array) {
  const std::vector<PlacedAntenna>& antennas = array.antennas();
  if (antennas.size() == 1) {
    return check_antenna(body, antennas.front());
  }
  std::vector<ModelWarning> warnings;
  for (std::size_t i = 0; i < antennas.size(); ++i) {
    add_warnings(text::in_context(fmt::format("antenna {}", i + 1),
                                  [&] { return check_antenna(body, antennas[i], i); }),
                 warnings);
  }
  check_spacing(body, Seating(body.shape(), array), warnings);
  return warnings;
}

std::vector<ModelWarning> check_sweep(const AnyBody& body, const AntennaArray& array,
                                      std::span<const double> frequencies, const Options& options) {
  check_options(options, array.antennas());
  std::vector<ModelWarning> warnings;
  for (const double frequency : frequencies) {
    add_warnings(check_array(*shape_of(body).response(frequency, options), array), warnings);
  }
  add_warnings(material_warnings(body, frequencies), warnings);
  return warnings;
}

std::vector<ModelWarning> validate_antenna(const AnyBody& body, const AntennaArray& array,
                                           double frequency) {
  constexpr double loosest_tolerance = 1e-2;
  const auto response = shape_of(body).response(frequency, {});
  std::vector<ModelWarning> warnings = check_array(*response, array);
  for (const NetworkMember& member : Seating(shape_of(body), array).members) {
    check_work(*response, member.antenna, loosest_tolerance);
  }
  add_warnings(material_warnings(body, {&frequency, 1}), warnings);
  return warnings;
}

std::vector<ModelWarning> validate_antenna(const AnyBody& body, const PlacedAntenna& antenna,
                                           double frequency) {
  return validate_antenna(body, AntennaArray({antenna}), frequency);
}

SolvedArray::SolvedArray(const BodyResponse& body, const AntennaArray& array, Seating seating,
                         double tolerance, double longest_cell)
    : array_(array),
      threads_(body.threads()),
      seating_(std::move(seating)),
      network_(network_of(body, seating_, tolerance, longest_cell)),
      circuit_(mounted_at_seats(seating_), std::move(network_.impedances)) {}

Sources SolvedArray::sources() const {
  const std::vector<Complex>& waves = array_.waves();
  if (waves.empty()) {
    return {own_voltages(array_.antennas().front()), ComplexColumn::Zero(circuit_.ports())};
  }
  const ComplexColumn references = circuit_.references(array_.z0());
  return {Eigen::Map<const ComplexColumn>(waves.data(), circuit_.ports())
              .stableNormalized()
              .cwiseProduct(references.real().cwiseSqrt()),
          references};
}

PortCurrents SolvedArray::own_drive() const {
  if (array_.waves().empty() && circuit_.ports() == 1) {
    // Its moment has the phase 0.
    return {ComplexMatrix::Constant(
        1, 1, std::conj(moment_phase(traits_of(array_.antennas().front()).kind)))};
  }
  const auto [voltages, impedances] = sources();
  return circuit_.currents(voltages, impedances);
}

PortCurrents SolvedArray::each_port() const {
  const ComplexColumn references = circuit_.references(array_.z0());
  return circuit_.currents(ComplexColumn(references.real().cwiseSqrt()).asDiagonal(), references);
}

std::vector<Complex> SolvedArray::waves_for(const ComplexColumn& currents) const {
  const ComplexColumn references = circuit_.references(array_.z0());
  ComplexColumn waves = (product(circuit_.values(), currents) + references.cwiseProduct(currents))
                            .cwiseQuotient(references.real().cwiseSqrt());
  Eigen::Index largest = 0;
  waves.cwiseAbs().maxCoeff(&largest);
  waves /= Complex(waves[largest]);
  waves[largest] = 1;
  return {waves.begin(), waves.end()};
}

std::vector<FedAntennas> SolvedArray::fed(const PortCurrents& drives) const {
  return feed(circuit_, seating_.seats.size() > 1 ? &network_ : nullptr, drives, threads_);
}

ArraySolver::ArraySolver(const BodyShape& body, AntennaArray array, const Options& options,
                         std::span<const double> frequencies)
    : array_(std::move(array)),
      seating_(body, array_),
      tolerance_(options.tolerance),
      sweeps_(seating_.members.size()) {
  for (std::size_t m = 0; m < sweeps_.size() && frequencies.size() > 1; ++m) {
    if (const PlacedAntenna& antenna = seating_.members[m].antenna; traits_of(antenna).has_mesh) {
      sweeps_[m] = std::make_unique<const MountedSweep>(body, antenna, frequencies, options);
    }
  }
}

bool ArraySolver::has_mesh() const {
  return std::ranges::any_of(array_.antennas(),
                             [](const PlacedAntenna& own) { return traits_of(own).has_mesh; });
}

Retries ArraySolver::retries() const {
  double tightest = 0;
  for (const PlacedAntenna& antenna : array_.antennas()) {
    tightest = std::max(tightest, traits_of(antenna).tightest_tolerance);
  }
  return {tightest, 4};
}

SolvedArray ArraySolver::solve(const BodyResponse& body, double tightening,
                               double clearance) const {
  Seating seating = seating_;
  if (tightening > 1 && seating.seats.size() > 1) {
    clearance =
        std::min(clearance, closest_among({body, seating.members, seating.seats}).clearance);
  }
  // What a near neighbour sends, and a near observer sees, has detail on the scale of its distance.
  const double longest_cell = 12 / std::sqrt(std::sqrt(tightening)) * clearance;
  for (std::size_t m = 0; m < sweeps_.size() && tightening == 1; ++m) {
    if (sweeps_[m]) {
      seating.members[m].mounted =
          std::make_shared<const MountedAntenna>(sweeps_[m]->mount_at(body));
    }
  }
  return {body, array_, std::move(seating), std::max(tolerance_ / tightening, 1e-14), longest_cell};
}

}  // namespace creepwave
