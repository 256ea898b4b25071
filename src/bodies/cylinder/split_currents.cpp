// Currents whose charges are given apart, and any within the body. The modes of a quadrature are
// driven by all of one at once, where each of its dipoles would need a spectrum of its own.

#include <algorithm>
#include <map>

#include "bodies/cylinder/methods/quadrature/point_field.hpp"
#include "bodies/cylinder/own_wave.hpp"
#include "bodies/cylinder/plans/quadrature_plan.hpp"
#include "bodies/cylinder/response.hpp"
#include "bodies/cylinder/sources/placed_currents.hpp"
#include "bodies/pattern_reactions.hpp"
#include "numeric/constants.hpp"
#include "numeric/parallel.hpp"

namespace creepwave {
namespace {

/// A smooth current drives the high modes far less than a dipole does. Where it does not, the error
/// shows that, and its antenna asks again.
constexpr double smooth_current_gain = 3.5;

/// The charges of a small coil, which have the widest spectrum, play a small part.
constexpr double inductive_gain = 2.5;
/// The coarser copy of a quadrature below this would be the same in places.
constexpr double least_log_accuracy = 6;

double own_log_accuracy(const Interaction& interaction, const ReactingSet& own) {
  // In tissue the charges have much of the loss.
  const double gain =
      smooth_current_gain + (!interaction.is_inductive            ? 0
                             : own.nodes.front().site.region == 0 ? inductive_gain
                                                                  : inductive_gain / 3);
  return std::max(least_log_accuracy,
                  scattered_log_accuracy(interaction.tolerance * std::exp(gain)));
}

}  // namespace

ReactingSet CylinderResponse::reacting(CurrentSet set, Point3 origin) const {
  if (set.patterns != nullptr) {
    set.elements = set.patterns->nodes;
    set.is_split = true;
  }
  return {elements_about(solver_.cylinder(), body(), {&set, 1}, origin), set.patterns};
}

SpectralQuadrature CylinderResponse::plan_reactions(const ReactingSet& own,
                                                    double log_accuracy) const {
  SpectralQuadrature quadrature =
      plan_quadrature(solver_.waves(), reach_between(body(), own.nodes, own.nodes), log_accuracy);
  check_scattering_time(solver_.waves(), reaction_seconds(quadrature, own, own));
  return quadrature;
}

void CylinderResponse::check_patterns(const Interaction& interaction) const {
  const ReactingSet own = reacting(interaction.sender, interaction.sender.place);
  static_cast<void>(plan_reactions(own, own_log_accuracy(interaction, own)));
}

Coupling CylinderResponse::scattered_by_patterns(const Interaction& interaction) const {
  const ReactingSet own = reacting(interaction.sender, interaction.sender.place);
  const double log_accuracy = own_log_accuracy(interaction, own);
  Coupling found{.fields = reaction_matrix(plan_reactions(own, log_accuracy), own, own, threads()),
                 .is_at_limit = log_accuracy >= most_quadrature_log_accuracy,
                 .is_on_patterns = true};
  found.error_bound =
      found.fields -
      reaction_matrix(plan_reactions(own, log_accuracy - quadrature_step), own, own, threads());
  return found;
}

Coupling CylinderResponse::couple_by_patterns(const Interaction& interaction) const {
  const CurrentSet& sender = interaction.sender;
  const CurrentSet& receiver = interaction.receiver.value();
  const ReactingSet sources = reacting(sender, sender.place);
  const ReactingSet observers = reacting(receiver, sender.place);
  const QuadratureReach reach = reach_between(body(), sources.nodes, observers.nodes);
  const double log_accuracy =
      std::max(least_log_accuracy, coupling_log_accuracy(body(), reach, interaction.tolerance) -
                                       smooth_current_gain -
                                       (interaction.is_inductive ? 1.5 * inductive_gain : 0));
  if (!(log_accuracy <= most_quadrature_log_accuracy)) {
    return {};
  }
  const Separation apart = least_separation(sources.nodes, observers.nodes);
  const SpectralQuadrature fine = plan_apart(solver_.waves(), reach, {&apart, 1}, log_accuracy);
  if (!(reaction_seconds(fine, observers, sources) <
        dipole_seconds(elements(sender), elements(receiver)))) {
    return {};
  }
  Coupling found{.fields = reaction_matrix(fine, observers, sources, threads()),
                 .is_on_patterns = true};
  found.error_bound = found.fields - reaction_matrix(plan_apart(solver_.waves(), reach, {&apart, 1},
                                                                log_accuracy - quadrature_step),
                                                     observers, sources, threads());
  if (reach.source.region == reach.observer.region) {
    found.fields += own_reactions(*this, reach.source.region, interaction);
  }
  found.largest = largest_reaction(*this, interaction, found.fields);
  return found;
}

/// Points that are about as far from the currents share a quadrature.
std::vector<std::size_t> CylinderResponse::add_split_fields(const DrivenCurrents& currents,
                                                            std::span<const Point3> points,
                                                            double tolerance,
                                                            std::vector<PointField>& found) const {
  constexpr std::size_t most_points = 1024;  // bounds the memory
  const DrivenCurrents& split = *currents.split;
  const std::vector<CurrentElement> sources = elements(split.set());
  std::vector<Complex> rough = split.moments;
  std::ranges::transform(rough, split.change, rough.begin(), std::plus());
  const CurrentLayout fine_layout(sources, {&split.moments, 1});
  const CurrentLayout rough_layout(sources, {&rough, 1});
  const double least = length_of(split.elements.front().offset) + 1e-300;
  const double net = strength_of(currents.elements, currents.moments, wavenumber()).net;
  std::vector<std::size_t> left;
  std::map<int, std::vector<std::size_t>> by_distance;
  for (std::size_t p = 0; p < points.size(); ++p) {
    const double distance = std::max(least, distance_between(split.place, points[p]));
    (shape().region_at(points[p]) < body().field_regions()
         ? by_distance[std::ilogb(distance / least)]
         : left)
        .push_back(p);
  }
  const auto solve = [&](std::span<const std::size_t> chosen) {
    std::vector<CurrentElement> observers;
    for (const std::size_t p : chosen) {
      const std::size_t region = shape().region_at(points[p]);
      observers.push_back({{region, body().snapped(region, points[p].rho)},
                           std::remainder(points[p].phi - split.place.phi, 2 * pi),
                           points[p].z - split.place.z});
    }
    const QuadratureReach reach = reach_between(body(), sources, observers);
    const double log_accuracy = coupling_log_accuracy(body(), reach, 0.1 * tolerance);
    const SpectralQuadrature fine = plan_quadrature(
        solver_.waves(), reach, std::min(log_accuracy, most_quadrature_log_accuracy));
    if (!(log_accuracy <= most_quadrature_log_accuracy &&
          point_seconds(fine, fine_layout, chosen.size()) <
              dipole_seconds(elements(currents.set()), observers))) {
      left.insert(left.end(), chosen.begin(), chosen.end());
      return;
    }
    const auto values = field_at_points(fine, fine_layout, observers, threads());
    const auto others =
        field_at_points(plan_quadrature(solver_.waves(), reach, log_accuracy - quadrature_step),
                        rough_layout, observers, threads());
    for_each_job(chosen.size(), threads(), [&](std::size_t k) {
      const Point3 point = points[chosen[k]];
      PointField& field = found[chosen[k]];
      field.value = values[k];
      std::ranges::transform(others[k], values[k], field.change.begin(), std::minus());
      field.floor =
          net * field_floor(wavenumber() * (least + distance_between(split.place, point)));
      if (observers[k].site.region == reach.source.region) {
        add_own_wave(*this, reach.source.region, currents, point, field);
      }
    });
  };
  for (auto& [octave, chosen] : by_distance) {
    std::ranges::stable_sort(chosen, {}, [&](std::size_t p) { return points[p].rho; });
    for (std::size_t first = 0; first < chosen.size(); first += most_points) {
      solve(std::span(chosen).subspan(first, std::min(most_points, chosen.size() - first)));
    }
  }
  return left;
}

}  // namespace creepwave
