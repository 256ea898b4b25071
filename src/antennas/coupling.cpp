#include "antennas/coupling.hpp"

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

#include "antennas/point_port.hpp"
#include "bodies/cylinder/methods/quadrature/scattered_matrix.hpp"
#include "bodies/cylinder/plans/dipole_route.hpp"
#include "bodies/cylinder/plans/quadrature_plan.hpp"
#include "bodies/cylinder/sources/point_wave.hpp"
#include "numeric/constants.hpp"
#include "numeric/parallel.hpp"

namespace creepwave {
namespace {

/// How many radii, or how many angles.
double distinct(const PlacedElements& placed, bool radii) {
  std::set<double> values;
  for (const CurrentElement& element : placed.elements) {
    values.insert(radii ? element.site.rho : element.phi);
  }
  return static_cast<double>(values.size());
}

/// Two quadratures, if they keep enough digits and cost less than the dipoles one by one.
std::optional<Coupling> by_quadrature(const CylinderWaves& waves, const ElementPair& pair,
                                      double tolerance, int threads) {
  const std::vector<CurrentElement>& sources = pair.sender->elements;
  // In seconds: for each two radii, and each two angles.
  const double other_way = 1e-3 * distinct(*pair.sender, true) * distinct(*pair.receiver, true) +
                           5e-5 * distinct(*pair.sender, false) * distinct(*pair.receiver, false);
  if (sources.size() == 1 || pair.receiver->elements.size() == 1 || other_way < 5e-3) {
    return std::nullopt;
  }
  const TunedCylinder& body = waves.body();
  const double angle = std::remainder(pair.receiver->phi - pair.sender->phi, 2 * pi);
  const double height = pair.receiver->z - pair.sender->z;
  std::vector<CurrentElement> observers = pair.receiver->elements;
  for (CurrentElement& element : observers) {
    element.phi += angle;
    element.z += height;
  }
  const QuadratureReach reach = reach_between(body, sources, observers);
  const DipoleObserver farthest{{reach.source, DipoleKind::electric, Axis::z},
                                reach.observer,
                                {std::min(reach.angle, pi), 0},
                                {reach.height, 0}};
  const double log_accuracy =
      expected_cancellation(body, farthest) - std::log(tolerance) + quadrature_step - 1;
  if (!(log_accuracy <= most_lattice_log_accuracy)) {
    return std::nullopt;
  }
  const SpectralQuadrature fine = plan_quadrature(waves, reach, log_accuracy);
  if (!(2 * scattering_seconds(fine, observers, sources) < other_way)) {
    return std::nullopt;
  }
  const std::vector<Complex> scattered = scattered_matrix(fine, observers, sources, threads);
  const std::vector<Complex> rough = scattered_matrix(
      plan_quadrature(waves, reach, log_accuracy - quadrature_step), observers, sources, threads);
  const auto rows = static_cast<Eigen::Index>(observers.size());
  const auto columns = static_cast<Eigen::Index>(sources.size());
  Coupling found{ComplexMatrix(rows, columns), RealMatrix(rows, columns),
                 ComplexMatrix(rows, columns)};
  for (std::size_t i = 0; i < scattered.size(); ++i) {
    const PointCurrent to(observers[i % observers.size()], body.wavenumber);
    const PointCurrent from(sources[i / observers.size()], body.wavenumber);
    const Complex own = dot(to.direction, point_wave(body.media[0], DipoleKind::electric,
                                                     from.direction, to.place - from.place)[0]);
    found.fields.data()[i] = own + scattered[i];
    found.error_bound.data()[i] = scattered[i] - rough[i];
    // The places round, which turns the phase.
    found.errors.data()[i] = 8 * roundoff * (10 + length_of(to.place)) * std::abs(own);
    found.largest = std::max(found.largest, std::abs(own + scattered[i]));
  }
  return found.errors.maxCoeff() + found.error_bound.cwiseAbs().maxCoeff() <
                 4 * tolerance * found.largest
             ? std::optional(found)
             : std::nullopt;
}

void by_dipoles(const DipoleSolver& solver, std::span<const ElementPair> pairs,
                std::span<const std::size_t> chosen, double tolerance,
                std::vector<Coupling>& found) {
  std::vector<std::array<std::vector<PlacedDipole>, 2>> ends;
  ends.reserve(chosen.size());
  std::vector<DipoleRequest> requests;
  for (const std::size_t p : chosen) {
    ends.push_back({pairs[p].sender->dipoles(), pairs[p].receiver->dipoles()});
    for (const PlacedDipole& from : ends.back()[0]) {
      for (const PlacedDipole& to : ends.back()[1]) {
        requests.push_back(
            {&from, tolerance, DipoleRequest::Aim::larger_norm, {to.site.rho, to.phi, to.z}, &to});
      }
    }
  }
  const std::vector<DipoleResult> results = solver.solve(requests);
  std::size_t next = 0;
  for (std::size_t k = 0; k < chosen.size(); ++k) {
    const auto rows = static_cast<Eigen::Index>(ends[k][1].size());
    const auto columns = static_cast<Eigen::Index>(ends[k][0].size());
    Coupling& own = found[chosen[k]] = {ComplexMatrix(rows, columns), RealMatrix(rows, columns)};
    const Complex factor = port_phase(ends[k][0].front().kind, ends[k][1].front().kind);
    for (Eigen::Index i = 0; i < own.fields.size(); ++i, ++next) {
      const PlacedDipole& to = *requests[next].receiver;
      const UnitDipoleField& field = results[next].field;
      own.fields.data()[i] = factor * to.received(field);
      own.errors.data()[i] =
          std::isfinite(results[next].rel_err) ? field.errors[to.own_field()] : HUGE_VAL;
      own.largest = std::max({own.largest, field.norm(0), field.norm(1)});
    }
    // With the link's 120 dB, this is the floor of a field: 300 dB below that in free space.
    const PlacedDipole& from = ends[k][0].front();
    const PlacedDipole& to = ends[k][1].front();
    own.largest = std::max(own.largest, 1e-9 / (4 * pi * solver.body().wavenumber *
                                                distance_between({from.site.rho, from.phi, from.z},
                                                                 {to.site.rho, to.phi, to.z})));
  }
}

}  // namespace

std::vector<PlacedDipole> PlacedElements::dipoles() const {
  std::vector<PlacedDipole> result;
  result.reserve(elements.size());
  for (const CurrentElement& element : elements) {
    result.push_back({kind, element.direction, element.site, phi + element.phi, z + element.z});
  }
  return result;
}

std::vector<Coupling> couple(const DipoleSolver& solver, std::span<const ElementPair> pairs,
                             double tolerance, int threads) {
  constexpr std::size_t most_requests = 1 << 16;  // bounds the memory
  std::vector<Coupling> found(pairs.size());
  for_each_job(pairs.size(), threads, [&](std::size_t p) {
    found[p] = by_quadrature(solver.waves(), pairs[p], tolerance, threads).value_or(Coupling{});
  });
  std::vector<std::size_t> chosen;
  std::size_t requests = 0;
  for (std::size_t p = 0; p < pairs.size(); ++p) {
    if (found[p].fields.size() == 0) {
      chosen.push_back(p);
      requests += pairs[p].sender->elements.size() * pairs[p].receiver->elements.size();
    }
    if (requests >= most_requests || p + 1 == pairs.size()) {
      by_dipoles(solver, pairs, std::exchange(chosen, {}), tolerance, found);
      requests = 0;
    }
  }
  return found;
}

}  // namespace creepwave
