#include <fmt/format.h>

#include "bodies/pattern_reactions.hpp"
#include "bodies/sphere/reactions.hpp"
#include "bodies/sphere/response.hpp"
#include "numeric/constants.hpp"
#include "numeric/parallel.hpp"
#include "text/number.hpp"

namespace creepwave::sphere {
namespace {

/// Whether all its elements share one series. Otherwise each pair has its own methods.
bool is_one_matrix(const Interaction& interaction) {
  return interaction.receiver
             ? interaction.sender.patterns != nullptr && interaction.receiver->patterns != nullptr
             : interaction.sender.elements.size() > 1 || interaction.sender.patterns != nullptr;
}

/// The dipoles of one interaction.
struct DipoleEnds {
  std::vector<Element> senders;
  std::vector<Element> receivers;
  /// Of the accuracy promise.
  double floor = 0;
  bool do_meet = false;

  DipoleEnds(const SphereResponse& response, const Interaction& interaction)
      : senders(elements_of(response.body(), interaction.sender)) {
    if (interaction.receiver) {
      receivers = elements_of(response.body(), *interaction.receiver);
      const Site& from = senders.front().site;
      const Site& to = receivers.front().site;
      const double distance = response.wavenumber() *
                              length_of(to.radius * to.direction - from.radius * from.direction);
      // The parts of an antenna lie every way, and so not only along the axis of their field.
      floor = pairs() == 1 ? field_floor(distance) : floor_share / (4 * pi * distance);
      do_meet = pairs() == 1 &&
                response.shape().coincide(interaction.sender.place, interaction.receiver->place);
    }
  }

  [[nodiscard]] std::size_t pairs() const {
    return do_meet ? 0 : std::max<std::size_t>(1, senders.size() * receivers.size());
  }

  /// The receivers vary fastest.
  void add_requests(const Interaction& interaction, std::vector<DipoleRequest>& requests) const {
    using Aim = DipoleRequest::Aim;
    if (receivers.empty()) {
      requests.push_back({senders.data(), senders.front(), Aim::resistance, interaction.tolerance,
                          0, interaction.own_resistance, interaction.moment * interaction.moment});
    }
    for (std::size_t k = 0; k < pairs() && !receivers.empty(); ++k) {
      requests.push_back({&senders[k / receivers.size()], receivers[k % receivers.size()],
                          pairs() == 1 ? Aim::reception : Aim::larger_norm,
                          interaction.tolerance_of_elements(), floor});
    }
  }

  [[nodiscard]] Coupling coupling(std::span<const DipoleRequest> requests,
                                  std::span<const DipoleResult> results) const {
    if (do_meet) {
      return {.fields = ComplexMatrix::Constant(1, 1, {NAN, NAN}),
              .errors = RealMatrix::Constant(1, 1, HUGE_VAL),
              .is_at_limit = true};
    }
    if (receivers.empty()) {
      const DipoleResult& own = results.front();
      const Complex weight = requests.front().weight;
      const Complex bound(own.real_error,
                          std::abs(weight) * own.errors[charged_family(senders.front().kind)]);
      return {.fields = ComplexMatrix::Constant(1, 1, weight * own.received_by(senders.front())),
              .error_bound =
                  ComplexMatrix::Constant(1, 1, std::isfinite(own.rel_err) ? bound : HUGE_VAL),
              .is_at_limit = true};
    }
    Coupling found{ComplexMatrix(std::ssize(receivers), std::ssize(senders)),
                   RealMatrix(std::ssize(receivers), std::ssize(senders))};
    found.floor = floor;
    const Complex phase = port_phase(senders.front().kind, receivers.front().kind);
    for (std::size_t k = 0; k < results.size(); ++k) {
      const DipoleResult& own = results[k];
      found.fields.data()[k] = phase * own.received_by(requests[k].observer);
      found.errors.data()[k] = own.errors[charged_family(receivers.front().kind)];
      found.largest =
          std::max({found.largest, own.norm(0) - own.errors[0], own.norm(1) - own.errors[1]});
      found.is_at_limit = found.is_at_limit || !(own.rel_err <= requests[k].tolerance);
    }
    return found;
  }
};

}  // namespace

void SphereResponse::check_work(const Interaction& interaction) const {
  constexpr double most_seconds = 60;
  if (is_one_matrix(interaction) && Reactions(spectra(), interaction).seconds() > most_seconds) {
    throw InputError(fmt::format(
        "at {} the sphere's scattered field would take over a minute: the antenna is too large for "
        "its distance from an interface; move it away, or give a looser tolerance",
        text::format_frequency(frequency())));
  }
}

std::vector<Coupling> SphereResponse::couple(std::span<const Interaction> interactions) const {
  constexpr std::size_t most_requests = 1 << 16;  // bounds the memory
  std::vector<Coupling> found(interactions.size());
  std::vector<std::size_t> matrices;
  std::vector<std::pair<std::size_t, DipoleEnds>> waiting;
  std::vector<DipoleRequest> requests;
  for (std::size_t i = 0; i < interactions.size(); ++i) {
    if (is_one_matrix(interactions[i])) {
      matrices.push_back(i);
    } else {
      waiting.emplace_back(i, DipoleEnds(*this, interactions[i]))
          .second.add_requests(interactions[i], requests);
    }
    if (requests.size() >= most_requests || i + 1 == interactions.size()) {
      const std::vector<DipoleResult> results = solver_.solve(requests);
      std::size_t next = 0;
      for (const auto& [index, ends] : waiting) {
        found[index] = ends.coupling(std::span(requests).subspan(next, ends.pairs()),
                                     std::span(results).subspan(next, ends.pairs()));
        next += ends.pairs();
      }
      requests.clear();
      waiting.clear();
    }
  }
  for_each_job(matrices.size(), threads(), [&](std::size_t k) {
    const Interaction& own = interactions[matrices[k]];
    if (!own.receiver) {
      check_work(own);
    }
    Coupling& coupling = found[matrices[k]] = Reactions(spectra(), own).find(threads());
    if (own.receiver) {
      const auto region_of = [&](const CurrentSet& set) {
        return shape().region_at(shape().point_at(set.place, set.elements.front().offset));
      };
      if (const std::size_t region = region_of(own.sender); region == region_of(*own.receiver)) {
        coupling.fields += own_reactions(*this, region, own);
      }
      coupling.largest = largest_reaction(*this, own, coupling.fields);
    }
  });
  return found;
}

}  // namespace creepwave::sphere
