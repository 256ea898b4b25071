#include "links/matching_loss.hpp"

#include <fmt/format.h>

#include "bodies/warnings.hpp"
#include "links/two_port.hpp"
#include "numeric/constants.hpp"

namespace creepwave {
namespace {

/// Good coils, with their capacitors, reach a few hundred. A small one has less: a shell of copper
/// of radius a and skin depth d has 2 a / 3 d.
double most_real_q(double wavenumber, double radius) {
  constexpr double copper = 5.8e7;
  const double skin_depth = std::sqrt(2 / (wavenumber * vacuum_impedance * copper));
  return std::min(1000.0, 2 * radius / (3 * skin_depth));
}

/// The least that a unit moment stores within a sphere of this k0 a (Chu, J. Appl. Phys. 19, 1948;
/// McLean, IEEE Trans. Antennas Propag. 44, 1996).
double least_stored_reactance(double size) { return (1 + 1 / (size * size)) / (6 * pi * size); }

}  // namespace

void weigh_matching(const LinkJob& job, double wavenumber, std::size_t place,
                    const ImpedanceMatrix& impedances, std::array<double, 2> stored,
                    SolvedLink& link) {
  const std::array<const AntennaTraits*, 2> traits{&traits_of(job.tx), &traits_of(job.rx)};
  const std::array places{job.tx.place(), job.places[place]};
  std::array<std::array<double, 2>, 2> least{};
  for (std::size_t end = 0; end < 2; ++end) {
    double size = traits[end]->reach;
    double reactance = std::max(stored[end], std::abs(impedances(end, end).value.imag()));
    if (traits[end]->is_tuned) {
      // It acts as a point only if it is smaller than the room that it has.
      const double apart =
          model_of(end == 0 ? job.rx : job.tx)
              .nearest_to(shape_of(job.body).offset_of(places[1 - end], places[end]))
              .distance;
      const double room = std::min(shape_of(job.body).room_at(places[end]), apart / 2);
      size = traits[end]->capsule_radius > 0 ? traits[end]->capsule_radius : room;
      reactance = least_stored_reactance(wavenumber * size);
    }
    const SharpestEnd own{end, reactance / impedances(end, end).value.real(),
                          most_real_q(wavenumber, size)};
    least[0][end] = reactance / own.most_q;
    least[1][end] = traits[end]->is_tuned ? least[0][end] : 0;
    if (own.q / own.most_q > link.sharpest.q / link.sharpest.most_q) {
      link.sharpest = own;
    }
  }
  if (link.sharpest.q > link.sharpest.most_q && link.port.matched.path_gain > 0) {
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
  const auto [end, q, most_q] = worst_.sharpest;
  if (const double loss = worst_.matching_losses[loss_]; loss > 0.1) {
    add_warning(
        {ModelWarning::Subject::assumption, "matching",
         fmt::format("a matched gain rests on a Q of {:.2g} or more in the {}, but a real antenna "
                     "of its size has at most {:.0f}; that would cost {:.1f} dB or more, which "
                     "rel_err does not cover",
                     q, end == 0 ? "transmitter" : "receiver", most_q, loss)},
        warnings);
  }
}

}  // namespace creepwave
