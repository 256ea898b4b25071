// The fields between point currents: from a quadrature over the spectrum, which all the elements
// share, or from the dipoles' own methods, pair by pair.

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "bodies/cylinder/methods/quadrature/scattered_matrix.hpp"
#include "bodies/cylinder/plans/dipole_route.hpp"
#include "bodies/cylinder/plans/quadrature_plan.hpp"
#include "bodies/cylinder/response.hpp"
#include "bodies/cylinder/sources/point_wave.hpp"
#include "numeric/constants.hpp"
#include "numeric/parallel.hpp"
#include "text/number.hpp"

namespace creepwave {
namespace {

/// How many radii, or how many angles.
double distinct(std::span<const CurrentElement> elements, bool radii) {
  std::set<double> values;
  for (const CurrentElement& element : elements) {
    values.insert(radii ? element.site.rho : element.phi);
  }
  return static_cast<double>(values.size());
}

double scattered_log_accuracy(double tolerance) {
  return std::min(most_quadrature_log_accuracy, quadrature_step + 1.2 - std::log(tolerance));
}

ComplexMatrix scattered_between(const SpectralQuadrature& quadrature,
                                std::span<const CurrentElement> observers,
                                std::span<const CurrentElement> sources, int threads) {
  return Eigen::Map<const ComplexMatrix>(
      scattered_matrix(quadrature, observers, sources, threads).data(), std::ssize(observers),
      std::ssize(sources));
}

/// Throws InputError if it would take more than about a minute.
SpectralQuadrature plan_scattering(const CylinderWaves& waves,
                                   std::span<const CurrentElement> elements, double log_accuracy) {
  constexpr double most_seconds = 60;
  SpectralQuadrature quadrature =
      plan_quadrature(waves, reach_between(waves.body(), elements, elements), log_accuracy);
  if (!(scattering_seconds(quadrature, elements, elements) < most_seconds)) {
    throw InputError(fmt::format(
        waves.safe_depth() == 0
            ? fmt::runtime("at {} the body guides a backward wave without loss, so the antenna's "
                           "impedance is not defined; give it some loss")
            : fmt::runtime("at {} the antenna is too large for its height, or for this body: its "
                           "scattered field would take over a minute; raise it"),
        text::format_frequency(waves.body().frequency)));
  }
  return quadrature;
}

Coupling lone_scattered(const DipoleRequest& request, const DipoleResult& result) {
  const std::size_t own = request.source->own_field();
  const Complex weight = request.moment * request.moment;
  const double whole = std::abs(weight) * result.field.errors[own];
  const double real = std::abs(weight.real()) * result.field.real_errors[own] +
                      (weight.imag() == 0 ? 0 : std::abs(weight.imag()) * result.field.errors[own]);
  const Complex bound = std::isfinite(result.rel_err) ? Complex(real, whole) : HUGE_VAL;
  return {.fields = ComplexMatrix::Constant(1, 1, weight * request.source->received(result.field)),
          .error_bound = ComplexMatrix::Constant(1, 1, bound),
          .is_at_limit = true};
}

/// The receivers vary fastest.
Coupling between_dipoles(std::span<const DipoleRequest> requests,
                         std::span<const DipoleResult> results, Eigen::Index rows,
                         double wavenumber) {
  const Eigen::Index columns = std::ssize(requests) / rows;
  Coupling found{ComplexMatrix(rows, columns), RealMatrix(rows, columns)};
  const PlacedDipole& from = *requests.front().source;
  const Complex factor = port_phase(from.kind, requests.front().receiver->kind);
  for (std::size_t i = 0; i < requests.size(); ++i) {
    const PlacedDipole& to = *requests[i].receiver;
    const UnitDipoleField& field = results[i].field;
    found.fields.data()[i] = factor * to.received(field);
    found.errors.data()[i] =
        std::isfinite(results[i].rel_err) ? field.errors[to.own_field()] : HUGE_VAL;
    found.largest =
        std::max({found.largest, field.norm(0) - field.errors[0], field.norm(1) - field.errors[1]});
    found.is_at_limit = found.is_at_limit || !(results[i].rel_err <= requests[i].tolerance);
  }
  const double distance =
      wavenumber * distance_between({from.site.rho, from.phi, from.z}, requests.front().point);
  // The parts of an antenna lie every way, and so not only along the axis of their field.
  found.floor = requests.size() == 1 ? field_floor(distance) : floor_share / (4 * pi * distance);
  return found;
}

}  // namespace

void CylinderResponse::check_work(const Interaction& interaction) const {
  if (interaction.sender.elements.size() > 1) {
    plan_scattering(solver_.waves(), elements(interaction.sender),
                    scattered_log_accuracy(interaction.tolerance));
  }
}

Coupling CylinderResponse::scattered_by_quadrature(const Interaction& interaction) const {
  const std::vector<CurrentElement> own = elements(interaction.sender);
  const auto scattered_to = [&](double log_accuracy) {
    return scattered_between(plan_scattering(solver_.waves(), own, log_accuracy), own, own,
                             threads());
  };
  const double log_accuracy = scattered_log_accuracy(interaction.tolerance);
  Coupling found{.fields = scattered_to(log_accuracy),
                 .is_at_limit = log_accuracy >= most_quadrature_log_accuracy};
  found.error_bound = found.fields - scattered_to(log_accuracy - quadrature_step);
  return found;
}

std::optional<Coupling> CylinderResponse::couple_by_quadrature(
    const Interaction& interaction) const {
  const CurrentSet& receiver = interaction.receiver.value();
  const std::vector<CurrentElement> sources = elements(interaction.sender);
  std::vector<CurrentElement> observers = elements(receiver);
  // In seconds: for each two radii, and each two angles.
  const double other_way = 1e-3 * distinct(sources, true) * distinct(observers, true) +
                           5e-5 * distinct(sources, false) * distinct(observers, false);
  if (observers.size() == 1 || other_way < 5e-3) {
    return std::nullopt;
  }
  for (CurrentElement& element : observers) {
    element.phi += std::remainder(receiver.place.phi - interaction.sender.place.phi, 2 * pi);
    element.z += receiver.place.z - interaction.sender.place.z;
  }
  const QuadratureReach reach = reach_between(body(), sources, observers);
  const DipoleObserver farthest{{reach.source, DipoleKind::electric, Axis::z},
                                reach.observer,
                                {std::min(reach.angle, pi), 0},
                                {reach.height, 0}};
  const double log_accuracy = expected_cancellation(body(), farthest) -
                              std::log(interaction.tolerance) + quadrature_step - 1;
  if (!(log_accuracy <= most_quadrature_log_accuracy)) {
    return std::nullopt;
  }
  const SpectralQuadrature fine = plan_quadrature(solver_.waves(), reach, log_accuracy);
  if (!(2 * scattering_seconds(fine, observers, sources) < other_way)) {
    return std::nullopt;
  }
  Coupling found{scattered_between(fine, observers, sources, threads()),
                 RealMatrix(std::ssize(observers), std::ssize(sources))};
  found.error_bound =
      found.fields -
      scattered_between(plan_quadrature(solver_.waves(), reach, log_accuracy - quadrature_step),
                        observers, sources, threads());
  for (std::size_t i = 0; i < observers.size() * sources.size(); ++i) {
    const PointCurrent to = cartesian(observers[i % observers.size()]);
    const PointCurrent from = cartesian(sources[i / observers.size()]);
    const Complex own =
        dot(to.direction, point_wave(body().media[0], DipoleKind::electric, from.direction,
                                     wavenumber() * (to.offset - from.offset))[0]);
    found.fields.data()[i] += own;
    // The places round, which turns the phase.
    found.errors.data()[i] =
        8 * roundoff * (10 + wavenumber() * length_of(to.offset)) * std::abs(own);
  }
  found.largest = found.fields.cwiseAbs().maxCoeff();
  return found.errors.maxCoeff() + found.error_bound.cwiseAbs().maxCoeff() <
                 4 * interaction.tolerance * found.largest
             ? std::optional(std::move(found))
             : std::nullopt;
}

void CylinderResponse::couple_by_dipoles(std::span<const Interaction> interactions,
                                         std::span<const std::size_t> chosen,
                                         std::vector<Coupling>& found) const {
  using Aim = DipoleRequest::Aim;
  std::vector<std::array<std::vector<PlacedDipole>, 2>> ends(chosen.size());
  std::vector<DipoleRequest> requests;
  for (std::size_t k = 0; k < chosen.size(); ++k) {
    const Interaction& own = interactions[chosen[k]];
    auto& [senders, receivers] = ends[k];
    senders = dipoles(own.sender);
    if (!own.receiver) {
      requests.push_back({&senders.front(),
                          own.tolerance,
                          Aim::resistance,
                          {},
                          nullptr,
                          own.own_resistance,
                          own.moment});
      continue;
    }
    receivers = dipoles(*own.receiver);
    const Aim aim = senders.size() * receivers.size() == 1 ? Aim::reception : Aim::larger_norm;
    for (const PlacedDipole& from : senders) {
      for (const PlacedDipole& to : receivers) {
        requests.push_back({&from, own.tolerance, aim, {to.site.rho, to.phi, to.z}, &to});
      }
    }
  }
  const std::vector<DipoleResult> results = solver_.solve(requests);
  std::size_t next = 0;
  for (std::size_t k = 0; k < chosen.size(); ++k) {
    const std::size_t count = std::max<std::size_t>(1, ends[k][0].size() * ends[k][1].size());
    found[chosen[k]] = ends[k][1].empty()
                           ? lone_scattered(requests[next], results[next])
                           : between_dipoles(std::span(requests).subspan(next, count),
                                             std::span(results).subspan(next, count),
                                             std::ssize(ends[k][1]), wavenumber());
    next += count;
  }
}

std::vector<Coupling> CylinderResponse::couple(std::span<const Interaction> interactions) const {
  constexpr std::size_t most_requests = 1 << 17;  // bounds the memory
  std::vector<Coupling> found(interactions.size());
  std::vector<std::size_t> chosen;
  for (std::size_t i = 0; i < interactions.size(); ++i) {
    if (interactions[i].sender.elements.size() > 1) {
      chosen.push_back(i);
    }
  }
  for_each_job(chosen.size(), threads(), [&](std::size_t k) {
    const Interaction& own = interactions[chosen[k]];
    found[chosen[k]] = own.receiver ? couple_by_quadrature(own).value_or(Coupling{})
                                    : scattered_by_quadrature(own);
  });
  chosen.clear();
  std::size_t requests = 0;
  for (std::size_t i = 0; i < interactions.size(); ++i) {
    const Interaction& own = interactions[i];
    if (found[i].fields.size() == 0) {
      chosen.push_back(i);
      requests += own.sender.elements.size() * (own.receiver ? own.receiver->elements.size() : 1);
    }
    if (requests >= most_requests || i + 1 == interactions.size()) {
      couple_by_dipoles(interactions, std::exchange(chosen, {}), found);
      requests = 0;
    }
  }
  return found;
}

}  // namespace creepwave
