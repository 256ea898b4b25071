// The fields between point currents: from a quadrature over the spectrum, which all the elements
// share, or from the dipoles' own methods, pair by pair.

#include <algorithm>
#include <map>
#include <utility>

#include "bodies/cylinder/methods/quadrature/scattered_matrix.hpp"
#include "bodies/cylinder/plans/quadrature_plan.hpp"
#include "bodies/cylinder/response.hpp"
#include "bodies/cylinder/sources/placed_currents.hpp"
#include "bodies/cylinder/sources/point_wave.hpp"
#include "numeric/constants.hpp"
#include "numeric/parallel.hpp"

namespace creepwave {
namespace {

/// Throws InputError if it would take more than about a minute.
SpectralQuadrature plan_scattering(const CylinderWaves& waves,
                                   std::span<const CurrentElement> elements,
                                   const Interaction& interaction, bool is_coarse) {
  QuadratureReach reach = reach_between(waves.body(), elements, elements);
  double log_accuracy =
      scattered_log_accuracy(interaction.tolerance) - (is_coarse ? quadrature_step : 0);
  if (const double limit = interaction.sender.band_limit; limit > 0) {
    // The two end half a step apart, and their rules differ by more.
    reach.is_band_limited = true;
    const double end = is_coarse ? limit - quadrature_step / 2 : limit;
    log_accuracy = is_coarse ? end : end + 1;
    reach.prefactor = end - log_accuracy;
  }
  SpectralQuadrature quadrature = plan_quadrature(waves, reach, log_accuracy);
  check_scattering_time(waves, scattering_seconds(quadrature, elements, elements));
  return quadrature;
}

/// To what the body scatters.
void add_own_waves(const TunedCylinder& body, std::span<const CurrentElement> sources,
                   std::span<const CurrentElement> observers, Coupling& found) {
  found.errors.resize(std::ssize(observers), std::ssize(sources));
  for (std::size_t i = 0; i < observers.size() * sources.size(); ++i) {
    const PointCurrent to = cartesian(observers[i % observers.size()]);
    const PointCurrent from = cartesian(sources[i / observers.size()]);
    const Complex own =
        dot(to.direction, point_wave(body.media[0], DipoleKind::electric, from.direction,
                                     body.wavenumber * (to.offset - from.offset))[0]);
    found.fields.data()[i] += own;
    // The places round, which turns the phase.
    found.errors.data()[i] =
        8 * roundoff * (10 + body.wavenumber * length_of(to.offset)) * std::abs(own);
  }
  found.largest = found.fields.cwiseAbs().maxCoeff();
}

/// The interactions of many elements, of which those that have one sender stand together. A map
/// of links has so many that its dipoles share more.
std::vector<std::vector<std::size_t>> families_of(std::span<const Interaction> interactions) {
  constexpr std::size_t largest_family = 64;
  std::vector<std::vector<std::size_t>> families;
  std::map<std::pair<const PointCurrent*, double>, std::vector<std::size_t>> by_sender;
  for (std::size_t i = 0; i < interactions.size(); ++i) {
    const CurrentSet& sender = interactions[i].sender;
    if (sender.elements.size() > 1 && interactions[i].receiver && !interactions[i].has_patterns()) {
      by_sender[{sender.elements.data(), sender.place.rho}].push_back(i);
    } else if (sender.elements.size() > 1 || interactions[i].has_patterns()) {
      families.push_back({i});
    }
  }
  for (auto& [sender, family] : by_sender) {
    if (family.size() <= largest_family) {
      families.push_back(std::move(family));
      continue;
    }
    for (const std::size_t i : family) {
      families.push_back({i});
    }
  }
  return families;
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
  if (interaction.has_patterns()) {
    check_patterns(interaction);
  } else if (interaction.sender.elements.size() > 1) {
    plan_scattering(solver_.waves(), elements(interaction.sender), interaction, false);
  }
}

Coupling CylinderResponse::scattered_by_quadrature(const Interaction& interaction) const {
  const std::vector<CurrentElement> own = elements(interaction.sender);
  const auto scattered = [&](bool is_coarse) {
    return scattered_matrix(plan_scattering(solver_.waves(), own, interaction, is_coarse), own, own,
                            threads());
  };
  Coupling found{
      .fields = scattered(false),
      .is_at_limit = scattered_log_accuracy(interaction.tolerance) >= most_quadrature_log_accuracy};
  if (interaction.needs_error) {
    found.error_bound = scattered(true);
    found.error_bound = found.fields - found.error_bound;
  }
  return found;
}

std::vector<CurrentElement> CylinderResponse::observers_of(const Interaction& interaction) const {
  return elements_about(solver_.cylinder(), body(), {&interaction.receiver.value(), 1},
                        interaction.sender.place);
}

bool CylinderResponse::couple_by_quadrature(std::span<const Interaction> interactions,
                                            std::span<const std::size_t> family,
                                            std::vector<Coupling>& found) const {
  // Of the accuracy that the dipoles' terms would need, a shared rule mostly needs far less. Where
  // it does not, its error shows by how much.
  constexpr double hoped_gain = 9;
  constexpr double least_log_accuracy = 10;
  const std::vector<CurrentElement> sources = elements(interactions[family.front()].sender);
  std::vector<CurrentElement> observers;
  std::vector<std::size_t> served;
  std::vector<Separation> separations;
  double log_accuracy = least_log_accuracy;
  for (const std::size_t i : family) {
    const std::vector<CurrentElement> own = observers_of(interactions[i]);
    const double needed = coupling_log_accuracy(body(), reach_between(body(), sources, own),
                                                interactions[i].tolerance_of_elements());
    if (own.size() > 1 && needed <= most_quadrature_log_accuracy + hoped_gain / 2) {
      served.push_back(i);
      separations.push_back(least_separation(sources, own));
      observers.insert(observers.end(), own.begin(), own.end());
      log_accuracy = std::max(log_accuracy, needed - hoped_gain);
    }
  }
  const double other_way = coupling_seconds(body(), sources, observers);
  if (other_way < 5e-3) {
    return false;
  }
  const QuadratureReach reach = reach_between(body(), sources, observers);
  ComplexMatrix fields;
  for (int attempt = 0; attempt < 3; ++attempt) {
    const SpectralQuadrature fine = plan_apart(solver_.waves(), reach, separations, log_accuracy);
    if (!((attempt == 0 ? 2 : 1) * scattering_seconds(fine, observers, sources) < other_way)) {
      return attempt > 0;
    }
    ComplexMatrix bound = fields.size() > 0
                              ? std::move(fields)
                              : scattered_matrix(plan_apart(solver_.waves(), reach, separations,
                                                            log_accuracy - quadrature_step),
                                                 observers, sources, threads());
    fields = scattered_matrix(fine, observers, sources, threads());
    bound = fields - bound;
    double worst = 0;
    Eigen::Index first = 0;
    for (const std::size_t i : served) {
      const std::size_t count = interactions[i].receiver.value().elements.size();
      const auto rows = static_cast<Eigen::Index>(count);
      Coupling own{.fields = fields.middleRows(first, rows),
                   .error_bound = bound.middleRows(first, rows)};
      add_own_waves(body(), sources, {&observers[static_cast<std::size_t>(first)], count}, own);
      first += rows;
      const double excess =
          or_unknown((own.errors.maxCoeff() + own.error_bound.cwiseAbs().maxCoeff()) /
                     (interactions[i].tolerance_of_elements() * own.largest));
      if (excess < 2) {
        found[i] = std::move(own);
      } else {
        worst = std::max(worst, excess);
      }
    }
    // What nearly passes is the next one's coarser copy.
    if (worst > 20) {
      fields.resize(0, 0);
    }
    log_accuracy += std::max(quadrature_step, worst > 20 ? 2 + std::log(worst) : 0);
    if (worst == 0 || !(log_accuracy <= most_quadrature_log_accuracy)) {
      break;
    }
  }
  return true;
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
        requests.push_back(
            {&from, own.tolerance_of_elements(), aim, {to.site.rho, to.phi, to.z}, &to});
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
  const std::vector<std::vector<std::size_t>> families = families_of(interactions);
  for_each_job(families.size(), threads(), [&](std::size_t k) {
    const std::vector<std::size_t>& family = families[k];
    if (const Interaction& own = interactions[family.front()]; own.has_patterns()) {
      found[family.front()] = own.receiver ? couple_by_patterns(own) : scattered_by_patterns(own);
    } else if (!own.receiver) {
      found[family.front()] = scattered_by_quadrature(own);
    } else if (!couple_by_quadrature(interactions, family, found) && family.size() > 1) {
      for_each_job(family.size(), threads(), [&](std::size_t i) {
        couple_by_quadrature(interactions, {&family[i], 1}, found);
      });
    }
  });
  std::vector<std::size_t> chosen;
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
