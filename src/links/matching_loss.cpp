#include "links/matching_loss.hpp"

#include <fmt/format.h>

#include "bodies/warnings.hpp"
#include "links/two_port.hpp"
#include "numeric/constants.hpp"

namespace creepwave {
namespace {

/// Good coils of copper, with their capacitors, reach a few hundred.
constexpr double most_real_q = 1000;

/// The least that a unit moment stores within a sphere of this k0 a (Chu, J. Appl. Phys. 19, 1948;
/// McLean, IEEE Trans. Antennas Propag. 44, 1996).
double least_stored_reactance(double size) { return (1 + 1 / (size * size)) / (6 * pi * size); }

}  // namespace

void weigh_matching(const LinkJob& job, double wavenumber, std::size_t place,
                    const ImpedanceMatrix& impedances, std::array<double, 2> stored,
                    SolvedLink& link) {
  const std::array<const AntennaTraits*, 2> traits{&traits_of(job.tx), &traits_of(job.rx)};
  const std::array places{job.tx.place(), job.places[place]};
  const double apart = length_of(shape_of(job.body).offset_of(places[0], places[1]));
  std::array<std::array<double, 2>, 2> least{};
  for (std::size_t end = 0; end < 2; ++end) {
    double reactance = std::max(stored[end], std::abs(impedances(end, end).value.imag()));
    if (traits[end]->is_tuned) {
      // It acts as a point only if it is smaller than the room that it has.
      const double room = std::min(shape_of(job.body).room_at(places[end]), apart / 2);
      const double capsule = traits[end]->capsule_radius;
      reactance = least_stored_reactance(wavenumber * (capsule > 0 ? capsule : room));
      least[1][end] = reactance / most_real_q;
    }
    least[0][end] = reactance / most_real_q;
    if (const double q = reactance / impedances(end, end).value.real(); q > link.highest_q) {
      link.highest_q = q;
      link.sharpest_end = end;
    }
  }
  if (link.highest_q > most_real_q && link.port.matched.path_gain > 0) {
    for (std::size_t k = 0; k < least.size(); ++k) {
      link.matching_losses[k] =
          10 * std::log10(link.port.matched.path_gain / matched_gain(impedances, least[k]));
    }
  }
}

void MatchingWatch::add(const SolvedLink& link) {
  if (link.matching_losses[loss_] > worst_.matching_losses[loss_]) {
    worst_ = link;
  }
}

void MatchingWatch::warn(std::vector<ModelWarning>& warnings) const {
  if (const double loss = worst_.matching_losses[loss_]; loss > 1) {
    add_warning(
        {ModelWarning::Subject::assumption, "matching",
         fmt::format("a matched gain rests on a Q of {:.2g} or more in the {}, which no real "
                     "antenna of its size has; with a Q of {:g} it would be up to {:.0f} dB "
                     "lower, which rel_err does not cover",
                     worst_.highest_q, worst_.sharpest_end == 0 ? "transmitter" : "receiver",
                     most_real_q, loss)},
        warnings);
  }
}

}  // namespace creepwave
